// A rewritten module does what the original does, and tells of it. This needs no browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import wabt from "wabt";
import { observedWebAssembly } from "../src/runner/wasm/observed.js";

const toolkit = await wabt();

type Exports = Record<string, (...args: unknown[]) => unknown> & { memory: WebAssembly.Memory };

/** The same module twice: as it is, and observed. */
async function twins(text: string, imports?: WebAssembly.Imports) {
  const bytes = Uint8Array.from(toolkit.parseWat("test", `(module ${text})`).toBinary({}).buffer);
  const told: string[] = [];
  const telling = (who: string) => (_: unknown, name: string, args: readonly unknown[], run: () => unknown) => {
    told.push(`${who} ${name}(${args})`);
    return run();
  };
  const observed = observedWebAssembly(toolkit, {
    called: telling("JavaScript calls"),
    calledAllocator: telling("C calls"),
    stored: (_, address, size) => told.push(`${size} at ${address}`),
    cannotFollow: () => told.push("not followed"),
  });
  const [plain, hooked] = [WebAssembly, observed].map(
    ({ Instance, Module }) => new Instance(new Module(bytes), imports).exports as Exports,
  );
  assert.deepEqual(Object.keys(hooked!), Object.keys(plain!));
  return { plain: plain!, hooked: hooked!, told };
}

const MEMORY = '(memory (export "memory") 1)';

for (const [instruction, report] of [
  ["(i32.store8 (i32.const 1) (i32.const 0x1234))", "1 at 1"],
  ["(i32.store16 offset=3 align=1 (i32.const 2) (i32.const 0x1234))", "2 at 5"],
  ["(i64.store32 (i32.const 8) (i64.const -2))", "4 at 8"],
  ["(i64.store offset=16 (i32.const 8) (i64.const -2))", "8 at 24"],
  ["(f32.store (i32.const 4) (f32.const 1.5))", "4 at 4"],
  ["(f64.store (i32.const 8) (f64.const -0))", "8 at 8"],
  ["(v128.store (i32.const 16) (v128.const i32x4 1 2 3 4))", "16 at 16"],
  ["(memory.fill (i32.const 3) (i32.const 7) (i32.const 5))", "5 at 3"],
  ["(memory.copy (i32.const 3) (i32.const 40) (i32.const 2))", "2 at 3"],
  ["(memory.init $spare (i32.const 6) (i32.const 1) (i32.const 2))", "2 at 6"],
]) {
  test(instruction, async () => {
    const data = '(data (i32.const 40) "\\n i32.store") (data $spare "abc")';
    const { plain, hooked, told } = await twins(`${MEMORY} ${data} (func (export "f") ${instruction})`);
    plain.f!();
    hooked.f!();
    assert.deepEqual(told, ["JavaScript calls f()", report]);
    assert.deepEqual(new Uint8Array(hooked.memory.buffer, 0, 64), new Uint8Array(plain.memory.buffer, 0, 64));
  });
}

test("imports, globals, tables and the allocator keep working", async () => {
  const { hooked, told } = await twins(
    `(import "env" "twice" (func $twice (param i32) (result i32))) (import "env" "base" (global $base i32))
    (table 1 funcref) (elem (i32.const 0) $twice) (export "twice" (func $twice))
    (func $malloc (export "malloc") (param i32) (result i32) (i32.add (global.get $base) (local.get 0)))
    (func (export "f") (export "alias") (param i32) (result i32)
      (call_indirect (param i32) (result i32) (call $malloc (local.get 0)) (i32.const 0)))`,
    { env: { twice: (n: number) => 2 * n, base: 100 } },
  );
  assert.deepEqual([hooked.alias!(1), hooked.twice!(2)], [202, 4]);
  assert.deepEqual(told, ["JavaScript calls alias(1)", "C calls malloc(1)", "JavaScript calls twice(2)"]);
});

test("a module that cannot be followed runs as it is", async () => {
  const { hooked, told } = await twins(`${MEMORY} (start $s) (func $s (i32.store8 (i32.const 0) (i32.const 9)))`);
  assert.deepEqual([new Uint8Array(hooked.memory.buffer)[0], told], [9, ["not followed"]]);
});
