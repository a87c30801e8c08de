// The same records in other libraries. One is missing where a library has no such number type.
import * as solana from "@solana/buffer-layout";
import { Parser } from "binary-parser";
import * as r from "restructure";
import * as bin from "typed-binary";
import { d, readFromArrayBuffer, writeToArrayBuffer } from "typegpu";
import { COUNT, type RecordKind } from "./records.js";

export interface Coder {
  readonly encode?: (buffer: ArrayBuffer, values: readonly unknown[]) => void;
  readonly decode: (buffer: ArrayBuffer) => unknown;
}

type Coders = Partial<Record<RecordKind["name"], Coder>>;

function typegpu(): Coders {
  const coder = (record: d.AnyWgslStruct): Coder => {
    const all = d.arrayOf(record, COUNT);
    return {
      encode: (buffer, values) => writeToArrayBuffer(buffer, all, values as never),
      decode: (buffer) => readFromArrayBuffer(buffer, all),
    };
  };
  const vector = d.struct({ x: d.f32, y: d.f32, z: d.f32 });
  return {
    flat: coder(d.struct({ id: d.u32, x: d.f32, y: d.f32, z: d.f32, flags: d.i32 })),
    nested: coder(d.struct({ id: d.u32, position: vector, velocity: vector })),
  };
}

function typedBinary(): Coders {
  const coder = (record: bin.AnySchema): Coder => {
    const all = bin.arrayOf(record, COUNT);
    return {
      encode: (buffer, values) => all.write(new bin.BufferWriter(buffer), values as never),
      decode: (buffer) => all.read(new bin.BufferReader(buffer)),
    };
  };
  const vector = bin.object({ x: bin.f32, y: bin.f32, z: bin.f32 });
  return {
    flat: coder(bin.object({ id: bin.u32, x: bin.f32, y: bin.f32, z: bin.f32, flags: bin.i32 })),
    nested: coder(bin.object({ id: bin.u32, position: vector, velocity: vector })),
  };
}

function restructure(): Coders {
  const coder = (fields: Record<string, r.Type>): Coder => {
    const all = new r.Array(new r.Struct(fields), COUNT);
    return {
      encode: (buffer, values) => all.encode(new r.EncodeStream(new Uint8Array(buffer)), values),
      decode: (buffer) => all.fromBuffer(new Uint8Array(buffer)),
    };
  };
  const vector = new r.Struct({ x: r.floatle, y: r.floatle, z: r.floatle });
  const gap = (size: number) => new r.Reserved(r.uint8, size);
  return {
    flat: coder({ id: r.uint32le, x: r.floatle, y: r.floatle, z: r.floatle, flags: r.int32le }),
    nested: coder({ id: r.uint32le, position: vector, velocity: vector }),
    padded: coder({
      id: r.uint32le,
      kind: r.uint8,
      gap: gap(3),
      x: r.doublele,
      y: r.doublele,
      flags: r.uint16le,
      tail: gap(6),
    }),
  };
}

function bufferLayout(): Coders {
  const { blob, f32, f64, s32, seq, u8, u16, u32 } = solana;
  const struct = (fields: solana.Layout<unknown>[], name?: string) =>
    solana.struct<Record<string, unknown>>(fields, name);
  const coder = (fields: solana.Layout<unknown>[]): Coder => {
    const all = seq(struct(fields), COUNT);
    return {
      encode: (buffer, values) => all.encode(values as never, Buffer.from(buffer)),
      decode: (buffer) => all.decode(Buffer.from(buffer)),
    };
  };
  const vector = (name: string) => struct([f32("x"), f32("y"), f32("z")], name);
  return {
    flat: coder([u32("id"), f32("x"), f32("y"), f32("z"), s32("flags")]),
    nested: coder([u32("id"), vector("position"), vector("velocity")]),
    padded: coder([u32("id"), u8("kind"), blob(3), f64("x"), f64("y"), u16("flags"), blob(6)]),
  };
}

function binaryParser(): Coders {
  const coder = (type: Parser): Coder => {
    const all = new Parser().array("items", { type, length: COUNT });
    return { decode: (buffer) => (all.parse(new Uint8Array(buffer)) as { items: unknown }).items };
  };
  const vector = { type: new Parser().floatle("x").floatle("y").floatle("z") };
  return {
    flat: coder(new Parser().uint32le("id").floatle("x").floatle("y").floatle("z").int32le("flags")),
    nested: coder(new Parser().uint32le("id").nest("position", vector).nest("velocity", vector)),
    padded: coder(
      new Parser().uint32le("id").uint8("kind").seek(3).doublele("x").doublele("y").uint16le("flags").seek(6),
    ),
  };
}

export const peers = (): Record<string, Coders> => ({
  typegpu: typegpu(),
  "typed-binary": typedBinary(),
  restructure: restructure(),
  "@solana/buffer-layout": bufferLayout(),
  "binary-parser": binaryParser(),
});
