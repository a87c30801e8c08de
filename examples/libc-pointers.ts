// Pointers both ways: `writev` reads a graph of our blocks, and `getpwuid_r` leaves pointers into one.
import koffi from "koffi";
import { array, cstring, i32, maybeUninit, option, struct, u8, u32, x86_64 } from "maybe-uninit";
import { func, nativeLibrary, out, ref } from "maybe-uninit/ffi";

if (process.platform !== "linux" || !["x64", "arm64"].includes(process.arch)) {
  console.log("skipped: this example calls the C library of 64-bit Linux");
  process.exit();
}

const { isize, pointer, ptr, usize } = x86_64;
const Text = option(pointer(cstring()));
const Iovec = struct({ base: pointer(u8, { count: "length" }), length: usize });
const Passwd = struct({ name: Text, password: Text, uid: u32, gid: u32, gecos: Text, home: Text, shell: Text });

const lib = nativeLibrary(koffi, null);
const libc = lib.bind({
  writev: func([i32, ref(Iovec, { count: "2" }), i32], isize),
  getpwuid_r: func([u32, out(Passwd), pointer(maybeUninit(u8), { count: "3" }), usize, out(ptr)], i32),
  strerror: func([i32], ref(cstring())),
});

function print(...texts: string[]): void {
  using heap = lib.arena();
  const parts = texts.map((text) => {
    const bytes = new TextEncoder().encode(text);
    return { base: heap.init(array(u8, bytes.length), bytes), length: BigInt(bytes.length) };
  });
  if (libc.writev(1, parts, parts.length) < 0) throw new Error(`writev failed with errno ${koffi.errno()}`);
}

function describeUser(uid: number): string {
  // The entry's strings point into this room, so it must outlive the call.
  using heap = lib.arena();
  const [, { name, home }, found] = libc.getpwuid_r(uid, heap.uninit(array(u8, 4096)), 4096);
  if (!found || !name || !home) return "unknown";
  // SAFETY: libc put these strings in the room, which bounds the search for their ends.
  return `${name.unsafeLoad().read()} at ${home.unsafeLoad().read()}`;
}

for (const uid of [process.getuid!(), 4_000_000_000]) print(`user ${uid}`, " is ", describeUser(uid), "\n");
print("errno 2 is ", libc.strerror(2), "\n");
