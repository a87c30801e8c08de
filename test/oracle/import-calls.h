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
