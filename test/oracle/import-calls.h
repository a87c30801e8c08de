/* Each form of parameter that a note or a declaration can give. import-calls.test.ts calls them all. */
#include <stdbool.h>
#include <stddef.h>

typedef struct counter counter;
struct point { int x, y; };

/** Adds the first `count` values. */
int sum(const int *values, size_t count);
struct point mirror(struct point at);
void divide(int a, int b, int *quotient, int *rest);
bool parse(const char *text, long *value);
int copy_name(char *name, size_t *size);
void fill(void *target, size_t size, unsigned char byte);
int last_byte(const char *data, int size);
void make_pair(int pair[2]);
void swap_pair(int pair[2]);
void label(char text[8]);
const unsigned char *greeting(void);
const int *squares(int count);
int each_row(int (*visit)(const char *name, const int *cells, int count));
counter *counter_open(int start, int *error);
int counter_next(counter *self);
void counter_close(counter **self);

#define KEY_BYTES 4
enum { CORNERS = 2 };
struct span { size_t size; void *data; };
struct tree { int value; struct tree *children; char *code; };

int span_last(struct span *span);
int text_size(char *text);
struct point *origin(void);
int with_origin(int (*visit)(struct point *, int *));
int key_last(const void *key);
void key_make(unsigned char *key);
void key_clear(void *key);
void code_make(char *code);
int code_last(const char *code);
struct point *corners(void);
int children_sum(const struct tree *tree);
const char *latin(void);
int with_latin(int (*visit)(const char *));

void fill_name(char name[32]);
int name_last(const char name[32]);
void clear_quads(int n, int cells[n * 4]);
void fill_wide(wchar_t name[2]);
int sum_bounded(int n, const int values[static n]);
void clear_rows(size_t n, int rows[n][2]);
void clear_text(size_t *size, char text[*size]);

void clear_items(void *items, size_t size, size_t nmemb);
int sum_grid(int rows, int columns, const int cells[rows * columns]);
const char *get_text(size_t *length);
const void *get_blob(int *size);
int with_items(int (*visit)(char *items, size_t size, size_t nmemb));
int pull(int (*read)(unsigned char *buffer, size_t size));
int pull_bytes(int (*read)(void *buffer, size_t size, size_t nmemb));
