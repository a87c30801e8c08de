// libc through koffi: `writev` reads a graph of our blocks, and `getpwuid_r` leaves pointers into one.
import koffi from "koffi";
import { arena, array, cstring, maybeUninit, option, outParam, sizeOf, struct, u8, u32, x86_64 } from "maybe-uninit";

if (process.platform !== "linux" || !["x64", "arm64"].includes(process.arch)) {
  console.log("skipped: this example calls the C library of 64-bit Linux");
  process.exit();
}

const libc = koffi.load(null);
const writev = libc.func("long writev(int fd, void *parts, int count)");
const getpwuid = libc.func("int getpwuid_r(uint32_t uid, void *entry, void *room, size_t size, void *result)");
const strerror = libc.func("void *strerror(int number)");

const { pointer, usize } = x86_64;
const Text = pointer(cstring());
const Iovec = struct({ base: pointer(u8, { count: "length" }), length: usize });
const Passwd = struct({ name: Text, password: Text, uid: u32, gid: u32, gecos: Text, home: Text, shell: Text });
const Room = maybeUninit(array(u8, 4096));

using heap = arena({ addressOf: koffi.address, bytesAt: koffi.view });

function print(...texts: string[]): void {
  const parts = heap.uninit(array(Iovec, texts.length)).fill((index) => {
    const bytes = new TextEncoder().encode(texts[index]);
    return { base: heap.init(array(u8, bytes.length), bytes), length: BigInt(bytes.length) };
  });
  if (writev(1, heap.address(parts), texts.length) < 0) throw new Error(`writev failed with errno ${koffi.errno()}`);
}

function describeUser(uid: number): string {
  const filled = outParam(
    [heap.uninit(Passwd), heap.uninit(Room), heap.uninit(option(pointer(Passwd)))],
    // For an unknown user the call returns 0 too, and only leaves the result null.
    ([entry, room, result]) =>
      getpwuid(uid, entry.bytes, room.bytes, sizeOf(Room), result.bytes) === 0 && result.bytes.some(Boolean),
  );
  if (!filled) return "unknown";
  const { name, home } = filled[0].read();
  // SAFETY: libc put these strings in the room, which bounds the search for their ends.
  return `${name.unsafeLoad().read()} at ${home.unsafeLoad().read()}`;
}

for (const uid of [process.getuid!(), 4_000_000_000]) print(`user ${uid}`, " is ", describeUser(uid), "\n");

// SAFETY: strerror gives a string of libc's own.
print("errno 2 is ", heap.ptr(cstring(), strerror(2))?.unsafeLoad().read() ?? "unknown", "\n");
