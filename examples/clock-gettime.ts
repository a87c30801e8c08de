// libc fills a struct. A call that fails gives no value to read by mistake.
import koffi from "koffi";
import { i32, i686, struct, x86_64 } from "maybe-uninit";
import { func, nativeLibrary, out } from "maybe-uninit/ffi";

if (process.platform !== "linux") {
  console.log("skipped: this example calls the C library of Linux");
  process.exit();
}

const abi = ["ia32", "arm"].includes(process.arch) ? i686 : x86_64;
const Timespec = struct({ seconds: abi.long, nanoseconds: abi.long });

// `null` stands for the process itself, which has libc loaded already.
const libc = nativeLibrary(koffi, null).bind({
  clock_gettime: func([i32, out(Timespec)], i32, { ok: (code) => code === 0 }),
});

const CLOCK_REALTIME = 0;
const NO_SUCH_CLOCK = 9999;

for (const clock of [CLOCK_REALTIME, NO_SUCH_CLOCK]) {
  const [, time] = libc.clock_gettime(clock);
  if (time) {
    const milliseconds = Number(time.seconds) * 1e3 + Number(time.nanoseconds) / 1e6;
    console.log(`clock ${clock}: ${new Date(milliseconds).toISOString()}`);
  } else {
    console.log(`clock ${clock}: failed with errno ${koffi.errno()}`);
  }
}
