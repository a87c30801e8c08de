// A library that records each construction, use and destruction, and complains of whatever would harm a real one.
// It looks an address up before it follows it, so that a dead object is a complaint and not a crash.
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct { uint32_t id; char label[12]; } thing;
typedef void (*hook)(uint32_t token);

enum { HANDLE, POINTER, STRUCT };
enum { NOTHING, TEXT, NUMBER, HOOK, OBJECT, ADOPTED, ARRAY };
enum { UNMADE, LIVE, DYING, DEAD };

/** What the caller means by a call, to compare with what arrives. */
typedef struct { uint32_t ticket, subject, gift_type, gift, keeps, made, made_kind, fails, gives_part; } note;

typedef struct { uint32_t type, token; void *address; } gift;

#define MOST 1024
typedef struct { thing *address; uint32_t state, kind, outer, is_adopted, visit, gift_count; gift gifts[64]; } record;

static record records[MOST];
static uint32_t highest, visit, destructors;
static const char *complaint;

static void complain(const char *text) { if (!complaint) complaint = text; }

const char *first_complaint(void) { return complaint; }
uint32_t is_in_destructor(void) { return destructors > 0; }
uint32_t is_alive(uint32_t id) { return records[id].state == LIVE; }

void start_over(void) {
  for (; highest; highest--) records[highest].state = UNMADE;
  complaint = 0;
}

/** The live object that an address lies in, or 0. */
static uint32_t find(const void *address) {
  for (uint32_t id = 1; id <= highest; id++)
    if (records[id].state == LIVE && (uintptr_t)address - (uintptr_t)records[id].address < sizeof(thing)) return id;
  return 0;
}

#define EACH_GIFT(name, id) for (gift *name = records[id].gifts; name < records[id].gifts + records[id].gift_count; name++)
static int is_object(const gift *given) { return given->type == OBJECT || given->type == ADOPTED; }

static void check_data(const gift *given) {
  if (given->type == TEXT && (uint32_t)atoi(given->address) != given->token) complain("text was freed");
  if (given->type == NUMBER && *(uint32_t *)given->address != given->token) complain("a place was freed");
  if (given->type == ARRAY && *(uint32_t *)given->address != given->token) complain("an array was freed");
}

/** Looks at an object, and at all that it leads to. */
static void inspect(uint32_t id) {
  record *it = &records[id];
  if (it->state != LIVE) return complain("an object in use leads to a dead one");
  if (it->visit == visit) return;
  it->visit = visit;
  if (it->address->id != id) complain("an object's bytes were freed");
  if (it->outer) inspect(it->outer);
  EACH_GIFT(given, id) is_object(given) ? inspect(given->token) : check_data(given);
}

static void check_object(const void *address, uint32_t id) {
  if (find(address) != id) return complain("a dead object was passed");
  visit++;
  if (id) inspect(id);
}

static int leads_to(uint32_t from, uint32_t to) {
  if (from == to) return 1;
  if (!from || records[from].visit == visit) return 0;
  records[from].visit = visit;
  EACH_GIFT(given, from) if (is_object(given) && leads_to(given->token, to)) return 1;
  return leads_to(records[from].outer, to);
}

/** Of objects that keep each other, one has to go first. It is never one that another lives in. */
static void check_unneeded(uint32_t id) {
  for (uint32_t other = 1; other <= highest; other++) {
    if (other == id || (records[other].state != LIVE && records[other].state != DYING)) continue;
    int is_needed = records[other].outer == id;
    if (is_needed && !records[other].is_adopted) complain("an object was destroyed before one inside it");
    EACH_GIFT(given, other) is_needed |= given->type == OBJECT && given->token == id;
    visit++;
    if (is_needed && !leads_to(id, other)) complain("an object was destroyed before its holder");
  }
}

static void run_hooks(uint32_t id) {
  EACH_GIFT(given, id) if (given->type == HOOK) ((hook)given->address)(given->token);
}

static void destroy(uint32_t id) {
  record *it = &records[id];
  if (it->state != LIVE) return complain("a dead object was destroyed");
  it->state = DYING;
  check_unneeded(id);
  run_hooks(id);
  EACH_GIFT(given, id) given->type == ADOPTED ? destroy(given->token) : check_data(given);
  if (it->address->id != id) complain("an object's bytes were freed");
  it->state = DEAD;
  memset(it->address, 0xee, sizeof(thing));
  if (it->kind != STRUCT) free(it->address);
}

static void destroy_as(thing *address, uint32_t kind) {
  uint32_t id = find(address);
  if (id && (records[id].kind != kind || records[id].address != address)) complain("the wrong destructor ran");
  destructors++;
  destroy(id);
  destructors--;
}

void drop_handle(thing *it) { destroy_as(it, HANDLE); }
void drop_pointer(thing **it) { destroy_as(*it, POINTER); *it = 0; }
void drop_struct(thing *it) { destroy_as(it, STRUCT); }

static void check_arguments(void *subject, void *given, const note *meant) {
  gift it = { meant->gift_type, meant->gift, given };
  check_object(subject, meant->subject);
  is_object(&it) ? check_object(given, it.token) : check_data(&it);
}

#define PARAMETERS void *subject, void *given, const note *passed, hook during
#define ARGUMENTS subject, given, passed, during

/** How each function starts. The arguments must be good both before and after the caller has had its turn. */
static note enter(PARAMETERS) {
  note meant = *passed;
  check_arguments(subject, given, &meant);
  during(meant.ticket);
  if (meant.gift_type == HOOK) ((hook)given)(meant.gift);
  check_arguments(subject, given, &meant);
  if (meant.gift_type == ARRAY) ++*(uint32_t *)given;
  if (memcmp(&meant, passed, sizeof meant)) complain("an argument was freed");
  return meant;
}

static void keep(uint32_t id, void *given, const note *meant) {
  record *it = &records[id];
  if (!meant->keeps || it->gift_count == sizeof it->gifts / sizeof(gift)) return;
  it->gifts[it->gift_count++] = (gift){ meant->gift_type, meant->gift, given };
  if (meant->gift_type == ADOPTED) records[meant->gift].is_adopted = 1;
}

/** Gives the object back, or a part of it. */
void *use(PARAMETERS) {
  keep(passed->subject, given, passed);
  note meant = enter(ARGUMENTS);
  run_hooks(meant.subject);
  check_object(subject, meant.subject);
  thing *it = records[meant.subject].address;
  return meant.gives_part ? (void *)it->label : it;
}

void take(PARAMETERS) { destroy(enter(ARGUMENTS).subject); }

static thing *begin(thing *it, uint32_t id, uint32_t kind, uint32_t outer) {
  if (find(it)) complain("an object was constructed over a live one");
  *it = (thing){ id, "label" };
  records[id] = (record){ it, LIVE, kind, outer };
  if (id > highest) highest = id;
  return it;
}

/** The subject, if there is one, is what the new object lives in. */
static thing *make_in(thing *bytes, PARAMETERS) {
  note meant = enter(ARGUMENTS);
  if (meant.fails && meant.gift_type == ADOPTED) destroy(meant.gift);
  if (meant.fails) return 0;
  thing *it = begin(bytes ? bytes : malloc(sizeof(thing)), meant.made, meant.made_kind, meant.subject);
  keep(meant.made, given, &meant);
  return it;
}

thing *make(PARAMETERS) { return make_in(0, ARGUMENTS); }

/** A failure leaves an address that is no object. */
int make_out(PARAMETERS, thing **out) {
  thing *it = make_in(0, ARGUMENTS);
  *out = it ? it : (thing *)records;
  return !it;
}

int construct(PARAMETERS, thing *bytes) {
  if (memcmp(bytes, &(thing){ 0 }, sizeof(thing))) complain("a constructor got old bytes");
  return !make_in(bytes, ARGUMENTS);
}

#ifndef __wasm__
// A call on another thread waits until it is let through, and JavaScript then waits for it. So no two run at once.
static _Atomic uint32_t let_through;

void open_gate(uint32_t ticket) { let_through = ticket; }

static void wait_at_gate(const note *passed) {
  for (uint32_t ticket = passed->ticket; let_through != ticket;) usleep(100);
  let_through = 0;
}

void *use_later(PARAMETERS) { wait_at_gate(passed); return use(ARGUMENTS); }
void take_later(PARAMETERS) { wait_at_gate(passed); take(ARGUMENTS); }
thing *make_later(PARAMETERS) { wait_at_gate(passed); return make(ARGUMENTS); }
int make_out_later(PARAMETERS, thing **out) { wait_at_gate(passed); return make_out(ARGUMENTS, out); }
int construct_later(PARAMETERS, thing *bytes) { wait_at_gate(passed); return construct(ARGUMENTS, bytes); }
#endif

void hand_to(void (*receiver)(thing *), uint32_t id, uint32_t kind) { receiver(begin(malloc(sizeof(thing)), id, kind, 0)); }

void ask_for(thing *(*giver)(void), uint32_t kind) {
  thing *it = giver();
  if (it) destroy_as(it, kind);
}

// An allocator for WebAssembly that keeps count, and spoils what is freed.
#define IN_USE 0x600df00d
static uint32_t blocks;

uint32_t block_count(void) { return blocks; }

void *counted_alloc(size_t size) {
  size_t *header = malloc(size + 16);
  header[2] = size;
  header[3] = IN_USE;
  blocks++;
  return memset(header + 4, 0xdd, size);
}

void counted_free(size_t *block) {
  if (block[-1] != IN_USE) return complain("a block was freed twice");
  memset(block - 1, 0xee, block[-2] + sizeof(size_t));
  blocks--;
  free(block - 4);
}
