/* released.generated.ts is what version 0.1.0 wrote for this header. It is never generated again. */
struct session;
typedef struct session session, *session_ref;
typedef void *cookie;
typedef void (*release_fn)(void *);

/* Names that the library, or the command, has a use for too. */
typedef int Handle, NamedStruct, VoidPointer, Func, func, ref, out, unit, maybeUninit, functions;
struct Object { int x; };
struct version { int major; };
#define version "1.0"

struct point { int x, y; };
typedef struct point point_t;
struct job { struct point at; void *data; session *owner; release_fn release; struct point *next; cookie jar[2]; };
union either { void *address; unsigned long bits; };
struct slots { void **any; session **owners; cookie *jars; const session_ref *refs; };
struct table { unsigned count; struct point rows[1]; };

#define LIMIT 8
int run(struct job *job, session *owner);
