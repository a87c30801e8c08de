#include <stddef.h>

typedef int (*compare_fn)(const void *, const void *);

struct ops {
  compare_fn compare;
  void (*done)(int);
  compare_fn table[2];
  long n;
  size_t size;
};

union either {
  compare_fn compare;
  long n;
};

void qsort(void *items, size_t count, size_t size, compare_fn compare);
int atoi(const char text[32]);
char *strcpy(char to[8], const char *from);
