/* The corners of C that decide a layout. gcc and clang both accept all of it. */
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Names */
typedef uint8_t u8;
typedef uint16_t u8_;
typedef int class, string, Struct;
struct clash { int a; };
typedef short clash;
struct function { int new, constructor, __proto__, anon, größe; };
struct same { int a; };
typedef struct same same;
typedef struct { char c; } first, second, *first_pointer;
typedef struct { long only; } *nameless_pointer;

/* Enums */
enum color { RED, GREEN = 5, BELOW = -1 };
enum wide { SMALL = 1, LARGEST = 0xffffffffffffffffULL };
enum __attribute__((packed)) tiny { TINY = 200 };
typedef enum { OFF, ON } power;
enum { LOOSE = 3, REPEATED, SHADOWED };
#define REPEATED REPEATED
#define SHADOWED (SHADOWED - 1)
struct nests { enum { INNER = 7 } kind; struct nested { short s; } value; };

struct declares { enum { STRAY = 8, NEXT }; struct stray { char c; }; int a; };

/* Pointers */
struct opaque;
typedef struct opaque opaque, *handle;
typedef void callback(int);
typedef struct node node;
struct node { node *next; struct tree *tree; const char *name; char **names; wchar_t *wide; unsigned char *bytes; };
struct tree { struct node root; void *data; callback *visit; handle owner; int (*rows)[3]; va_list *arguments; };

/* Numbers, text and arrays */
struct scalars { bool b; char c; signed char s; long l; unsigned long long q; float f; double d; enum tiny t; power p; };
struct text { char name[5]; wchar_t wide[3]; char lines[2][7]; uint8_t raw[3]; int none[0]; short last; };
typedef float vector __attribute__((vector_size(16)));
struct unusual { char c; long double wide; _Complex float z; vector v; _Atomic int a; };

/* Packing and alignment */
struct trailing { char c; int i; } __attribute__((packed));
struct one_member { char c; int i __attribute__((packed)); double d; };
#pragma pack(push, 2)
struct two { char c; long long q; union { int i; char b[5]; }; };
#pragma pack(pop)
struct raised { char c; _Alignas(32) int i; } __attribute__((aligned(64)));
typedef int loose_int __attribute__((aligned(1)));
typedef struct { char c; } lifted __attribute__((aligned(8)));
union __attribute__((packed)) packed_union { char b[3]; short s; };
struct empty {};

/* Bit-fields */
struct mixed { unsigned a : 3; int b : 5; bool c : 1; enum color d : 4; };
struct shares { char before; unsigned middle : 24; unsigned next : 24; char after; };
struct gaps { unsigned : 2, a : 3, : 2, b : 3, : 0, c : 1, : 31; unsigned : 32; };
struct too_wide { uint64_t low : 8, high : 56; };

/* MinGW's gcc and clang differ on these. */
#ifndef __MINGW32__
struct attributed { char c; loose_int i; lifted l; char after; };
struct straddles { uint8_t a : 7; uint64_t b : 53; uint16_t c : 13; } __attribute__((packed));
union bits { unsigned a : 3; int b : 9; };
#else
struct embeds { struct same; int after; };
#endif

/* Flexible members */
struct entry { uint64_t id; uint8_t kind; char name[]; };
struct old_style { int count; short items[0]; };
struct wrapped { int count; struct { struct {} __empty_items; uint64_t items[]; }; };
struct either { int count; union { struct { struct {} __empty_a; short a[]; }; struct { struct {} __empty_b; int b[]; }; }; };
struct beside { int count; union { int one[1]; struct { struct {} __empty_many; int many[]; }; }; };
struct holds { struct old_style head; short room[4]; struct entry *entry; };

/* Constants */
#define DECIMAL 42
#define NEGATIVE (-7)
#define TOP_BIT (1u << 31)
#define WIDE (1ULL << 63)
#define RATIO 0.1f
#define ENDLESS __builtin_inf()
#define LETTER 'A'
#define MEASURED ((int)sizeof(struct trailing))
#define OPEN {
#define OPENS OPEN
#define CLOSE )
#define PAIR 1, 2
#define TEXT "text"
#define JOINED (TEXT " größe \"\\\n" "\u2028")
#define NO_TEXT ""
#define TWO_TEXTS "a\0b"
#define WIDE_TEXT L"größe"
#define SIGNATURE "\x89PNG"
#define REST (TEXT + 1)
#define NOWHERE ((void *)0)
#define COPY ((callback *)-1)
#define TYPE unsigned int
#define PACK _Pragma("pack(1)")
#define COMMENT /##/
#define WHEN __LINE__
#define CALL(x) (x)
#define GONE 1
#undef GONE
#define AFTER_THE_BAD CALL(9)
static const uint64_t FLAG = 0x100000000;
static const double HALF = 0.5;
static const char NAME[8] = "demo";
static const char *const GREETING = "hello";
static const unsigned char BYTES[] = { 1, 2, 0 };
static const int TABLE[] = { 1, 2 };
static inline int helper(void) { struct local { int a; } value = { 1 }; return value.a; }
/* A macro with a type's name must not change what is measured. */
#define two one_member
