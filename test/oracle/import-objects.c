#include "import-objects.h"
#include <stdlib.h>
#include <string.h>

struct store { const char *name; int (*watcher)(store *); struct cursor *adopted; };
struct cursor { store *from; };

static char letters[64], shown[64];
static void note(char letter) { letters[strlen(letters)] = letter; }
static void destroy(void *memory, char letter) { note(letter); free(memory); }

const char *destroyed(void) { strcpy(shown, letters); memset(letters, 0, sizeof letters); return shown; }
const char *reason(int code) { return code == 7 ? "it has no name" : "unknown"; }
void release(void *memory) { destroy(memory, 'r'); }
void release_text(char **text) { destroy(*text, 'x'); *text = NULL; }

int store_open(const char *name, store **made) {
  if (!*name) return 7;
  *made = calloc(1, sizeof **made);
  (*made)->name = name;
  return 0;
}
int store_close(store *self) { free(self->adopted); destroy(self, 's'); return 0; }
const char *store_name(store *self) { return self->name; }
int store_is_null(const store *self) { return !self; }
int store_get(store *self, struct entry *entry) { *entry = (struct entry){strlen(self->name), (void *)self->name}; return 0; }
void store_watch(store *self, int (*watcher)(store *)) { self->watcher = watcher; }
int store_notify(store *self) { return self->watcher(self); }
void store_adopt(store *self, struct cursor *cursor) { self->adopted = cursor; }
struct cursor *cursor_new(store *from, int fails) {
  struct cursor *made = fails ? NULL : malloc(sizeof *made);
  if (made) made->from = from;
  return made;
}
void cursor_free(struct cursor *self) { destroy(self, 'c'); }
store *cursor_store(struct cursor *self) { return self->from; }

EASY *easy_new(void) { return malloc(1); }
void easy_free(EASY *self) { destroy(self, 'e'); }
MULTI *multi_new(void) { return malloc(1); }
void multi_free(MULTI *self) { destroy(self, 'm'); }
int token_new(token *made) { *made = malloc(1); return 0; }
void token_free(token self) { destroy(self, 't'); }

frame_ref frame_new(int width) { frame_ref made = malloc(sizeof *made); made->width = width; return made; }
void frame_free(struct frame **self) { destroy(*self, 'f'); *self = NULL; }

int codec_pack(codec *self, int level) { self->level = level; return 0; }
int codec_unpack(codec *self) { return self->level; }
void codec_pack_end(codec *self) { note('p'); }
void codec_unpack_end(codec *self) { note('u'); }

char *text_copy(const char *text) { return strdup(text); }
void text_make(char **made) { *made = strdup("made"); }
long number_in(const char *text, char **end) { return strtol(text, end, 10); }
void numbers_make(int **made, size_t *count) { *made = calloc(*count = 2, sizeof **made); (*made)[1] = 5; }
const void *word(void) { return "word"; }
int first_byte(const void *bytes) { return *(const unsigned char *)bytes; }
