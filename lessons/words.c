void *malloc(unsigned long size);
void free(void *block);

// The caller frees the copy.
char *shout(const char *text) {
  int size = 1;
  while (text[size - 1]) size++;
  char *copy = malloc(size);
  while (size--) {
    char c = text[size];
    int low = c >= 'a' && c <= 'z';
    copy[size] = low ? c - 32 : c;
  }
  return copy;
}

void discard(char *text) {
  free(text);
}

void map(int *items, int count,
         int (*f)(int)) {
  for (int i = 0; i < count; i++)
    items[i] = f(items[i]);
}
