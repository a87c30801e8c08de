// The same calls for every FFI. Each function of `libc` takes and gives addresses as 64-bit integers.
import { array, cstring, option, outParam, struct, u8, u32, x86_64 } from "maybe-uninit";

const Text = x86_64.pointer(cstring());
const Iovec = struct({ base: x86_64.pointer(cstring(), { count: "length" }), length: x86_64.usize });
const Passwd = struct({ name: Text, password: Text, uid: u32, gid: u32, gecos: Text, home: Text, shell: Text });

export const SIGNATURES = {
  getuid: [[], "u32"],
  getpwuid_r: [["u32", "u64", "u64", "u64", "u64"], "i32"],
  strerror: [["i32"], "u64"],
  writev: [["i32", "u64", "i32"], "i64"],
};

export function describeUser(heap, libc) {
  const [entry, , result] = outParam(
    [heap.uninit(Passwd), heap.uninit(array(u8, 4096)), heap.uninit(option(x86_64.pointer(Passwd)))],
    (targets) => {
      const [entry, room, result] = targets.map(({ address }) => BigInt(address));
      return libc.getpwuid_r(libc.getuid(), entry, room, 4096n, result) === 0;
    },
  );
  if (result.read().address !== heap.address(entry)) throw new Error("the result does not point to the entry");
  const { name, home } = entry.read();
  const texts = [name, heap.string(" at "), home, heap.string(": "), heap.ptr(cstring(), libc.strerror(2))];
  const parts = texts.map((base) => ({
    base,
    length: BigInt(new TextEncoder().encode((base.unsafeLoad?.() ?? base).read()).length),
  }));
  libc.writev(1, heap.address(heap.init(array(Iovec, parts.length), parts)), parts.length);
  heap.drop();
}
