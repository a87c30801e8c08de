/* Each form of object that notes can give. import-objects.test.ts calls them all. */
#include <stddef.h>

/** What has been destroyed since the last call, a letter for each. */
const char *destroyed(void);
const char *reason(int code);
void release(void *memory);
void release_text(char **text);

typedef struct store store;
struct cursor;
struct entry { size_t size; void *data; };
int store_open(const char *name, store **made);
int store_close(store *self);
const char *store_name(store *self);
int store_is_null(const store *self);
int store_get(store *self, struct entry *entry);
void store_watch(store *self, int (*watcher)(store *));
int store_notify(store *self);
void store_adopt(store *self, struct cursor *cursor);
struct cursor *cursor_new(store *from, int fails);
void cursor_free(struct cursor *self);
store *cursor_store(struct cursor *self);

typedef void EASY;
typedef void MULTI;
EASY *easy_new(void);
void easy_free(EASY *self);
MULTI *multi_new(void);
void multi_free(MULTI *self);

typedef void *token;
int token_new(token *made);
void token_free(token self);

typedef struct frame { int width; } *frame_ref;
frame_ref frame_new(int width);
void frame_free(struct frame **self);

typedef struct { int level; } codec;
int codec_pack(codec *self, int level);
int codec_unpack(codec *self);
void codec_pack_end(codec *self);
void codec_unpack_end(codec *self);

char *text_copy(const char *text);
void text_make(char **made);
long number_in(const char *text, char **end);
void numbers_make(int **made, size_t *count);
const void *word(void);
int first_byte(const void *bytes);
