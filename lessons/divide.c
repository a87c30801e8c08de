// The callee of the lesson on output parameters. README.md says how its bytes get into the lesson.
struct answer { int quotient, remainder; };

int divide(int a, int b, struct answer *answer) {
  if (b == 0) return -1;
  answer->quotient = a / b;
  answer->remainder = a % b;
  return 0;
}

// The smallest allocator that serves: it never reuses a block.
extern char __heap_base;
static unsigned long used;

void *malloc(unsigned long size) {
  void *block = &__heap_base + used;
  used += (size + 15) & ~15ul;
  return block;
}

void free(void *block) {}
