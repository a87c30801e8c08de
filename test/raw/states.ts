import { array, inspect, maybeUninit, u8 } from "maybe-uninit";

/** The bytes of a place in hex, with `__` for each that is unwritten. */
export const picture = (place) =>
  inspect(place)
    .map(({ value }) => value?.toString(16).padStart(2, "0") ?? "__")
    .join(" ");

/** The same for a whole memory, without changing it. */
export const memoryPicture = (memory) => picture(memory.ptr(maybeUninit(array(u8, memory.size))).read());
