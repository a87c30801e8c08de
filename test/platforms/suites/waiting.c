// For calls that wait, and for function pointers.
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct rect { double x, y, width, height; };
struct counter { int total; };
struct table { int (*first)(int); };

int64_t weigh(const char *text, int64_t base, double factor, int *length) { *length = strlen(text); return base + *length * (int)factor; }
struct rect last_of(struct rect a, struct rect b, struct rect c, double shift) { c.x += a.x + b.x + shift; return c; }
void map(int32_t *items, int count, int (*change)(int)) { while (count--) items[count] = change(items[count]); }
int fail_with(int code) { errno = code; return -1; }

static int live;
int live_counters(void) { return live; }
struct counter *counter_new(void) { live++; return calloc(1, sizeof(struct counter)); }
void counter_free(struct counter *counter) { live--; counter->total = -1; free(counter); }
int counter_add(struct counter *counter, int value) { return counter->total += value; }

int twice(int value) { return 2 * value; }
void *address_of_twice(void) { return twice; }
int run_table(const struct table *table, int value) { return table->first(value); }

#if defined _WIN32
#include <windows.h>
static DWORD WINAPI work(void *f) { return (*(int (**)(int))f)(20); }
int on_thread(int (*f)(int)) {
  DWORD answer;
  HANDLE thread = CreateThread(0, 0, work, &f, 0, 0);
  WaitForSingleObject(thread, INFINITE);
  GetExitCodeThread(thread, &answer);
  return answer;
}
#elif defined __wasm__
int on_thread(int (*f)(int)) { return f(20); }
#else
#include <pthread.h>
static void *work(void *f) { return (void *)(intptr_t)(*(int (**)(int))f)(20); }
int on_thread(int (*f)(int)) {
  void *answer;
  pthread_t thread;
  pthread_create(&thread, 0, work, &f);
  pthread_join(thread, &answer);
  return (intptr_t)answer;
}
#endif
