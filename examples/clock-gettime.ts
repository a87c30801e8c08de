// libc fills a struct through koffi. A call that fails gives no value to read by mistake.
import koffi from "koffi";
import { i686, outParam, struct, uninit, x86_64 } from "maybe-uninit";

if (process.platform !== "linux") {
  console.log("skipped: this example calls the C library of Linux");
  process.exit();
}

const abi = ["ia32", "arm"].includes(process.arch) ? i686 : x86_64;
const Timespec = struct({ seconds: abi.long, nanoseconds: abi.long });

const CLOCK_REALTIME = 0;
const NO_SUCH_CLOCK = 9999;
// No name stands for the process itself, which has libc loaded already.
const clockGettime = koffi.load(null).func("int clock_gettime(int clock, void *time)");

for (const clock of [CLOCK_REALTIME, NO_SUCH_CLOCK]) {
  const time = outParam(uninit(Timespec), ({ bytes }) => clockGettime(clock, bytes) === 0);
  if (time) {
    const { seconds, nanoseconds } = time.assumeInit();
    console.log(`clock ${clock}: ${new Date(Number(seconds) * 1e3 + Number(nanoseconds) / 1e6).toISOString()}`);
  } else {
    console.log(`clock ${clock}: failed with errno ${koffi.errno()}`);
  }
}
