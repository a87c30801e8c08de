// One library for every host. The `counted_` pair stands in for a module's allocator where a test counts its blocks.
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct point { double x, y; };
struct shape { const char *name; const struct point *points; size_t count; };

static int live;
static int (*kept)(int);

void *counted_malloc(size_t size) { live++; return malloc(size); }
void counted_free(void *block) { live--; free(block); }
int live_blocks(void) { return live; }

struct point middle(struct point a, const struct point *b) { return (struct point){(a.x + b->x) / 2, (a.y + b->y) / 2}; }
int64_t negate(int64_t value) { return -value; }
const char *skip(const char *text, size_t count) { return text + count; }

int measure(const struct shape *shape, double *width) {
  if (shape->count == 0) return -1;
  *width = shape->points[shape->count - 1].x - shape->points[0].x;
  return strlen(shape->name);
}

void map(int32_t *items, size_t count, int (*change)(int)) {
  for (size_t index = 0; index < count; index++) items[index] = change(items[index]);
}

void keep(int (*callback)(int)) { kept = callback; }
int fire(int value) { return kept(value); }

double total(int count, ...) {
  va_list list;
  va_start(list, count);
  double sum = 0;
  while (count--) sum += va_arg(list, int) * va_arg(list, double);
  va_end(list);
  return sum;
}

// Makes a WebAssembly memory grow between reading its input and writing its outputs.
void grow(size_t size, const char *text, uint8_t *first, size_t *length) {
  static void *volatile hoard;
  hoard = malloc(size);
  *first = hoard ? text[0] : 0;
  *length = strlen(text);
}

void trap(const char *text, int32_t *items, int *output) { __builtin_trap(); }

// Shapes that one machine or another passes in a way of its own. Each digit of a result comes from another argument.
struct rect { double x, y, width, height; };
struct color { float red, green, blue; };
struct blank { float unused; };
struct tailed { float x; int tail[0]; };

double rects(struct rect a, struct rect b, struct rect c, double last) { return a.x * 1000 + b.y * 100 + c.y * 10 + c.height + last; }
double colors(struct color a, struct color b, struct color c, float last) { return a.red * 1000 + b.green * 100 + c.green * 10 + c.blue + last; }
double after_blank(struct blank a, double number, int digit) { return number * 10 + digit; }
double after_tailed(struct tailed a, double number, int digit) { return a.x * 100 + number * 10 + digit; }

int eight(int (*f)(int, int, int, int, int, int, int, int)) { return f(1, 2, 3, 4, 5, 6, 7, -8); }
int nine(int (*f)(int, int, int, int, int, int, int, int, int)) { return f(1, 2, 3, 4, 5, 6, 7, 8, 9); }
double mixed(double (*f)(int8_t, double, int)) { return f(-2, 0.25, 3); }
double halved(double (*f)(int64_t)) { return f(-5); }

struct hook { int (*run)(int); };
int run_hook(const struct hook *hook, int value) { return hook->run(value); }
