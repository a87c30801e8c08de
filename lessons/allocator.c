// The smallest allocator that serves the lessons' modules: it never reuses a block.
extern char __heap_base;
static unsigned long used;

void *malloc(unsigned long size) {
  void *block = &__heap_base + used;
  used += (size + 15) & ~15ul;
  return block;
}

void free(void *block) {}
