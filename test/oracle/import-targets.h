#include <stddef.h>
#include <stdint.h>

#define ONE 1
#define LONG_SIZE sizeof(long)
#define NO_BLOCK ((void *)-1)

enum color { RED, GREEN };
typedef struct counter counter;
typedef size_t (*sink)(const char *bytes, size_t size, size_t count);

struct pair { long a, b; };
struct mixed { int64_t big; char letter; enum color color; };
struct writer { sink write; long (*scale)(struct writer *self, long by); size_t total; };

struct swapped {
#ifdef __wasm__
  int second; long first;
#else
  long first; int second;
#endif
};

struct odd {
  int a;
#ifdef __wasm__
  int b;
#endif
};

void *take(size_t size);
void give(void *block);
int is_no_block(void *block);
int fill(struct pair *made);
long sum(const long *values, size_t count);
long difference(struct swapped value);
struct mixed same(struct mixed value);
long run(struct writer *self);
size_t feed(sink to);
counter *counter_new(long start);
long counter_next(counter *self);
void counter_free(counter *self);
int use_odd(struct odd *value);
#ifndef __wasm__
int only_native(int *value);
#endif
