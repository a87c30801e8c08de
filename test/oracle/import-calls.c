#include "import-calls.h"
#include <stdlib.h>
#include <string.h>

struct counter { int value; };
static const int SQUARES[] = { 0, 1, 4, 9 };

int sum(const int *values, size_t count) { return count ? *values + sum(values + 1, count - 1) : 0; }
struct point mirror(struct point at) { return (struct point){ at.y, at.x }; }
void divide(int a, int b, int *quotient, int *rest) { *quotient = a / b, *rest = a % b; }
bool parse(const char *text, long *value) { return (*value = atol(text)) != 0; }
int copy_name(char *name, size_t *size) { return *size < 4 ? -1 : (memcpy(name, "moon", *size = 4), 0); }
void fill(void *target, size_t size, unsigned char byte) { memset(target, byte, size); }
int last_byte(const char *data, int size) { return (unsigned char)data[size - 1]; }
void make_pair(int pair[2]) { pair[0] = 1, pair[1] = 2; }
void swap_pair(int pair[2]) { int first = pair[0]; pair[0] = pair[1], pair[1] = first; }
void label(char text[8]) { strcpy(text, "Io"); }
const unsigned char *greeting(void) { return (const unsigned char *)"hello"; }
const int *squares(int count) { return count <= 4 ? SQUARES : NULL; }
int each_row(int (*visit)(const char *, const int *, int)) { return visit("squares", SQUARES, 3); }

counter *counter_open(int start, int *error) {
  counter *self = start < 0 ? NULL : malloc(sizeof *self);
  if (self) self->value = start;
  *error = 0;
  return self;
}
int counter_next(counter *self) { return self->value++; }
void counter_close(counter **self) { free(*self), *self = NULL; }

static struct point POINTS[] = { { 1, 2 }, { 3, 4 } };

int span_last(struct span *span) { return ((unsigned char *)span->data)[span->size - 1]; }
int text_size(char *text) { return strlen(text); }
struct point *origin(void) { return POINTS; }
int with_origin(int (*visit)(struct point *, int *)) { return visit(POINTS, (int[]){ 5, 6 }); }
int key_last(const void *key) { return ((const unsigned char *)key)[KEY_BYTES - 1]; }
void key_make(unsigned char *key) { memset(key, 9, KEY_BYTES); }
void key_clear(void *key) { memset(key, 0, KEY_BYTES); }
void code_make(char *code) { memcpy(code, "EUR", 3); }
int code_last(const char *code) { return code[2]; }
struct point *corners(void) { return POINTS; }
int children_sum(const struct tree *tree) { return tree->children[0].value + tree->children[1].value; }
const char *latin(void) { return "caf\xe9"; }
int with_latin(int (*visit)(const char *)) { return visit(latin()); }

void fill_name(char name[32]) { memset(name, 'x', 32); }
int name_last(const char name[32]) { return name[31]; }
void clear_quads(int n, int cells[n * 4]) { memset(cells, 0, n * 4 * sizeof *cells); }
void fill_wide(wchar_t name[2]) { name[0] = name[1] = L'x'; }
int sum_bounded(int n, const int values[static n]) { return sum(values, n); }
void clear_rows(size_t n, int rows[n][2]) { memset(rows, 0, n * sizeof *rows); }
void clear_text(size_t *size, char text[*size]) { memset(text, 0, *size); }

void clear_items(void *items, size_t size, size_t nmemb) { memset(items, 0, size * nmemb); }
int sum_grid(int rows, int columns, const int cells[rows * columns]) { return sum(cells, rows * columns); }
const char *get_text(size_t *length) { return *length = 2, "Io!"; }
const void *get_blob(int *size) { return *size = 3, "\1\0\2\3"; }
int with_items(int (*visit)(char *, size_t, size_t)) { return visit("abcdefgh", 2, 3); }

int pull(int (*read)(unsigned char *, size_t)) {
  unsigned char buffer[2] = { 0 };
  return read(buffer, 2), buffer[0] * 10 + buffer[1];
}
int pull_bytes(int (*read)(void *, size_t, size_t)) {
  unsigned char buffer[2] = { 0 };
  return read(buffer, 1, 2), buffer[0] * 10 + buffer[1];
}
