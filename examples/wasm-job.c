// A module that takes a string and a counted array, and returns a linked list.
#include <stdlib.h>
#include <string.h>

#define EXPORT(name) __attribute__((export_name(name)))

struct job {
  const char *name;
  const float *items;
  size_t count;
};

struct result {
  char *label;
  double total;
  struct result *next;
};

static int live;

// libc's allocator, with a count of the blocks that are out.
EXPORT("malloc") void *allocate(size_t size) {
  void *block = malloc(size);
  live += block != NULL;
  return block;
}

EXPORT("free") void deallocate(void *block) {
  live -= block != NULL;
  free(block);
}

EXPORT("live_blocks") int live_blocks(void) { return live; }

// The running totals of a job's items, last first, each with a copy of the job's name.
EXPORT("run") struct result *run(const struct job *job) {
  struct result *head = NULL;
  for (size_t index = 0; index < job->count; index++) {
    struct result *result = allocate(sizeof *result);
    char *label = allocate(strlen(job->name) + 1);
    if (!result || !label) abort();
    *result = (struct result){strcpy(label, job->name), (head ? head->total : 0) + job->items[index], head};
    head = result;
  }
  return head;
}

EXPORT("free_results") void free_results(struct result *head) {
  while (head) {
    struct result *next = head->next;
    deallocate(head->label);
    deallocate(head);
    head = next;
  }
}
