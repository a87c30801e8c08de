void *malloc(unsigned long size);
void free(void *block);

struct stack { int *items, size; };

void init(struct stack *s) {
  s->items = malloc(2 * sizeof(int));
  s->size = 0;
}

int push(struct stack *s, int n) {
  if (s->size == 2) return -1;
  s->items[s->size] = n;
  return ++s->size;
}

void destroy(struct stack *s) {
  free(s->items);
}
