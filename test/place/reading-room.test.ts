import { arrayVec, u8 } from "maybe-uninit";
import { expect, test } from "vitest";

const CAPACITY = 300_000;
const STEP = 1460;
const isClean = (bytes) => Buffer.compare(bytes, new Uint8Array(bytes.length)) === 0;

/** Fills a vector in small reads, each of which also runs `misbehave`. */
function stream(misbehave: (room: Uint8Array, count: number) => void) {
  const vec = arrayVec(u8, CAPACITY);
  const buffers = new Set<ArrayBufferLike>();
  while (vec.length < CAPACITY) {
    vec.readFrom((room) => {
      buffers.add(room.buffer);
      expect([room.length, room.byteOffset]).toEqual([CAPACITY - vec.length, 0]);
      expect(isClean(new Uint8Array(room.buffer))).toBe(true);
      const count = Math.min(STEP, room.length);
      room.fill(7, 0, count);
      misbehave(room, count);
      return count;
    });
  }
  expect(Buffer.compare(vec.bytes(), Buffer.alloc(CAPACITY, 7))).toBe(0);
  return buffers;
}

test("small reads share buffers, and each still gets the whole spare room, zeroed", () => {
  expect(stream(() => {}).size).toBeLessThan(CAPACITY / STEP / 2);
});

test("what a reader left behind its count is wiped", () => {
  stream((room, count) => room.fill(9, count));
  stream((room, count) => room.fill(9, count + 100, count + 101));
});

test("the buffer of a reader that threw is never lent again", () => {
  const vec = arrayVec(u8, CAPACITY);
  for (let read = 0; read < 100; read++) vec.readFrom(() => 1);
  const failing = (room) => {
    room[room.length - 1] = 9;
    throw new Error("cut off");
  };
  expect(() => vec.readFrom(failing)).toThrow("cut off");
  vec.readFrom((room) => (expect(isClean(room)).toBe(true), 0));
});
