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
