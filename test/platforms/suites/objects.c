// Objects of each kind. The destructors leave a letter each in a log.
#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct db { const char *name; int (*hook)(int); };
struct query { struct db *db; int rows; };
struct node { int id; const char *name; };
struct stream { struct stream *self; int total; };

static char log_[64], taken[64];
static void note(const char *letter) { strcat(log_, letter); }
const char *take_log(void) { strcpy(taken, log_); log_[0] = 0; return taken; }

struct db *db_open(const char *name) {
  if (!*name) { errno = 33; return NULL; }
  struct db *db = calloc(1, sizeof *db);
  db->name = name;
  return db;
}
void db_close(struct db *db) { note("d"); memset(db, 0xff, sizeof *db); free(db); }
const char *db_name(struct db *db) { return db->name; }
char *db_copy_name(struct db *db) { return strdup(db->name); }
void text_free(char *text) { note("t"); free(text); }
void db_set_hook(struct db *db, int (*hook)(int)) { db->hook = hook; }
int db_fire(struct db *db, int value) { int answer = db->hook(value); return answer + strlen(db->name); }
const char *describe(int code) { return code == 7 ? "no rows" : "unknown"; }

int query_prepare(struct db *db, int rows, struct query **query) {
  if (rows == 0) return 7;
  *query = malloc(sizeof **query);
  **query = (struct query){ db, rows };
  return 0;
}
struct db *query_db(struct query *query) { return query->db; }
int query_step(struct query *query) { return query->rows--; }
void query_finish(struct query *query) { note("q"); free(query); }

struct node *node_new(void) { struct node *node = malloc(sizeof *node); *node = (struct node){ 7, "seven" }; return node; }
void node_free(struct node **node) { note((*node)->id == 7 ? "n" : "?"); free(*node); *node = NULL; }

// As zlib's does, it notices if its bytes have moved.
void stream_init(struct stream *stream) { stream->self = stream; }
int stream_add(struct stream *stream, int value) { return stream->self == stream ? stream->total += value : -1; }
void stream_end(struct stream *stream) { note(stream->self == stream ? "s" : "?"); }
