// The same records in other libraries, each used in its fastest documented way.
import * as solana from "@solana/buffer-layout";
import { Parser } from "binary-parser";
import * as r from "restructure";
import * as bin from "typed-binary";
import { d, readFromArrayBuffer, writeToArrayBuffer } from "typegpu";
import { sizeOf } from "../dist/index.js";
import type { Shape } from "./shapes.js";

/** One layout over one buffer. */
export interface Coder {
  readonly write?: (value: unknown, at: number) => unknown;
  readonly read?: (at: number) => unknown;
  /** Reads a packet that has a buffer of its own. */
  readonly decode: (packet: Uint8Array) => unknown;
}

interface Peer<Schema> {
  readonly numbers: Readonly<Record<string, Schema>>;
  readonly struct: (fields: [string, Schema][]) => Schema;
  /** Absent where the library cannot skip padding. */
  readonly gap?: (size: number) => Schema;
  readonly array: (element: Schema, length: number) => Schema;
  readonly coder: (schema: Schema, buffer: ArrayBuffer) => Coder;
}

function schemaOf<Schema>(peer: Peer<Schema>, { type, fields, layout }: Shape): Schema | undefined {
  if (!fields) return peer.numbers[type ?? ""];
  const members = fields.flatMap(({ name, offset, shape }, index): [string, Schema | undefined][] => {
    const gap = (fields[index + 1]?.offset ?? sizeOf(layout)) - offset - sizeOf(shape.layout);
    const member: [string, Schema | undefined] = [name, schemaOf(peer, shape)];
    return gap ? [member, [`gap${index}`, peer.gap?.(gap)]] : [member];
  });
  return members.every(([, schema]) => schema) ? peer.struct(members as [string, Schema][]) : undefined;
}

/** Gives `undefined` where the library has no such record. With a length, it is for an array of them. */
const coderOf =
  <Schema>(peer: Peer<Schema>) =>
  (shape: Shape, buffer: ArrayBuffer, length?: number): Coder | undefined => {
    const schema = schemaOf(peer, shape);
    return schema && peer.coder(length ? peer.array(schema, length) : schema, buffer);
  };

const typegpu = coderOf<d.AnyWgslData>({
  numbers: { Uint32: d.u32, Int32: d.i32, Float32: d.f32 },
  struct: (fields) => d.struct(Object.fromEntries(fields)),
  array: (element, length) => d.arrayOf(element, length),
  coder(schema, buffer) {
    // It reads and writes at the start of a buffer only, which spares it the offset.
    return {
      write: (value) => writeToArrayBuffer(buffer, schema, value as never),
      read: () => readFromArrayBuffer(buffer, schema),
      decode: (packet) => readFromArrayBuffer(packet.buffer as ArrayBuffer, schema),
    };
  },
});

const typedBinary = coderOf<bin.AnySchema>({
  numbers: {
    Uint8: bin.u8,
    Int8: bin.i8,
    Uint16: bin.u16,
    Int16: bin.i16,
    Uint32: bin.u32,
    Int32: bin.i32,
    Float32: bin.f32,
  },
  struct: (fields) => bin.object(Object.fromEntries(fields) as never),
  array: (element, length) => bin.arrayOf(element, length),
  coder(schema, buffer) {
    const [writer, reader] = [new bin.BufferWriter(buffer), new bin.BufferReader(buffer)];
    return {
      write: (value, at) => (writer.seekTo(at), schema.write(writer, value as never)),
      read: (at) => (reader.seekTo(at), schema.read(reader)),
      decode: (packet) => schema.read(new bin.BufferReader(packet.buffer)),
    };
  },
});

const restructure = coderOf<r.Type>({
  numbers: {
    Uint8: r.uint8,
    Int8: r.int8,
    Uint16: r.uint16le,
    Int16: r.int16le,
    Uint32: r.uint32le,
    Int32: r.int32le,
    Float32: r.floatle,
    Float64: r.doublele,
  },
  struct: (fields) => new r.Struct(Object.fromEntries(fields)),
  gap: (size) => new r.Reserved(r.uint8, size),
  array: (element, length) => new r.Array(element, length),
  coder(schema, buffer) {
    const [output, input] = [new r.EncodeStream(new Uint8Array(buffer)), new r.DecodeStream(new Uint8Array(buffer))];
    return {
      write: (value, at) => ((output.pos = at), schema.encode(output, value)),
      read: (at) => ((input.pos = at), schema.decode(input)),
      decode: (packet) => schema.fromBuffer(packet),
    };
  },
});

const bufferLayout = coderOf<(name?: string) => solana.Layout<unknown>>({
  numbers: {
    Uint8: solana.u8,
    Int8: solana.s8,
    Uint16: solana.u16,
    Int16: solana.s16,
    Uint32: solana.u32,
    Int32: solana.s32,
    Float32: solana.f32,
    Float64: solana.f64,
  },
  struct: (fields) => (name) =>
    solana.struct<Record<string, unknown>>(
      fields.map(([key, make]) => make(key)),
      name,
    ),
  gap: (size) => () => solana.blob(size),
  array: (element, length) => () => solana.seq(element(), length),
  coder(make, buffer) {
    const [schema, bytes] = [make(), Buffer.from(buffer)];
    return {
      write: (value, at) => schema.encode(value, bytes, at),
      read: (at) => schema.decode(bytes, at),
      decode: (packet) => schema.decode(packet),
    };
  },
});

type Step = (parser: Parser, name: string) => Parser;
const step =
  (method: "uint8" | "int8" | `${"uint" | "int"}${16 | 32}le` | "floatle" | "doublele"): Step =>
  (parser, name) =>
    parser[method](name);

const binaryParser = coderOf<Step>({
  numbers: {
    Uint8: step("uint8"),
    Int8: step("int8"),
    Uint16: step("uint16le"),
    Int16: step("int16le"),
    Uint32: step("uint32le"),
    Int32: step("int32le"),
    Float32: step("floatle"),
    Float64: step("doublele"),
  },
  struct: (fields) => (parser, name) => {
    const filled = fields.reduce((whole, [key, add]) => add(whole, key), name ? new Parser() : parser);
    return name ? parser.nest(name, { type: filled }) : filled;
  },
  gap: (size) => (parser) => parser.seek(size),
  array: (element, length) => (parser) => parser.array("items", { type: element(new Parser(), ""), length }),
  coder(add, buffer) {
    const [parser, bytes] = [add(new Parser(), ""), new Uint8Array(buffer)];
    const decode = (packet: Uint8Array) => {
      const value = parser.parse(packet) as { items?: unknown };
      return value.items ?? value;
    };
    return { read: (at) => decode(bytes.subarray(at)), decode };
  },
});

export const PEERS = {
  typegpu,
  "binary-parser": binaryParser,
  "typed-binary": typedBinary,
  "@solana/buffer-layout": bufferLayout,
  restructure,
};
