// The records that every contender handles, with the code that a careful person would write by hand.
import { f32, f64, i32, type Layout, struct, u8, u16, u32 } from "../dist/index.js";

export const COUNT = 100_000;

export interface RecordKind<V = unknown> {
  readonly name: "flat" | "nested" | "padded";
  readonly layout: Layout<V>;
  readonly values: readonly V[];
  encode(view: DataView, values: readonly V[]): void;
  decode(view: DataView): V[];
}

const times = <V>(make: (index: number) => V): V[] => Array.from({ length: COUNT }, (_, index) => make(index));

export const Flat = struct({ id: u32, x: f32, y: f32, z: f32, flags: i32 });
const Vector = struct({ x: f32, y: f32, z: f32 });
const Nested = struct({ id: u32, position: Vector, velocity: Vector });
export const Padded = struct({ id: u32, kind: u8, x: f64, y: f64, flags: u16 });

const kind = <V>(record: RecordKind<V>): RecordKind<V> => record;

export const flat = kind({
  name: "flat",
  layout: Flat,
  values: times((i) => ({ id: i, x: i + 0.5, y: i + 0.25, z: -i - 0.5, flags: 7 - i })),
  encode(view, values) {
    for (let i = 0, at = 0; i < values.length; i++, at += 20) {
      const value = values[i]!;
      view.setUint32(at, value.id, true);
      view.setFloat32(at + 4, value.x, true);
      view.setFloat32(at + 8, value.y, true);
      view.setFloat32(at + 12, value.z, true);
      view.setInt32(at + 16, value.flags, true);
    }
  },
  decode(view) {
    const values = new Array<{ id: number; x: number; y: number; z: number; flags: number }>(COUNT);
    for (let i = 0, at = 0; i < COUNT; i++, at += 20) {
      values[i] = {
        id: view.getUint32(at, true),
        x: view.getFloat32(at + 4, true),
        y: view.getFloat32(at + 8, true),
        z: view.getFloat32(at + 12, true),
        flags: view.getInt32(at + 16, true),
      };
    }
    return values;
  },
});

export const nested = kind({
  name: "nested",
  layout: Nested,
  values: times((i) => ({
    id: i,
    position: { x: i + 0.5, y: 1.5, z: 2.5 },
    velocity: { x: 0.5, y: -i - 0.5, z: 0.25 },
  })),
  encode(view, values) {
    for (let i = 0, at = 0; i < values.length; i++, at += 28) {
      const { id, position, velocity } = values[i]!;
      view.setUint32(at, id, true);
      view.setFloat32(at + 4, position.x, true);
      view.setFloat32(at + 8, position.y, true);
      view.setFloat32(at + 12, position.z, true);
      view.setFloat32(at + 16, velocity.x, true);
      view.setFloat32(at + 20, velocity.y, true);
      view.setFloat32(at + 24, velocity.z, true);
    }
  },
  decode(view) {
    type Vector = { x: number; y: number; z: number };
    const values = new Array<{ id: number; position: Vector; velocity: Vector }>(COUNT);
    for (let i = 0, at = 0; i < COUNT; i++, at += 28) {
      values[i] = {
        id: view.getUint32(at, true),
        position: {
          x: view.getFloat32(at + 4, true),
          y: view.getFloat32(at + 8, true),
          z: view.getFloat32(at + 12, true),
        },
        velocity: {
          x: view.getFloat32(at + 16, true),
          y: view.getFloat32(at + 20, true),
          z: view.getFloat32(at + 24, true),
        },
      };
    }
    return values;
  },
});

export const padded = kind({
  name: "padded",
  layout: Padded,
  values: times((i) => ({ id: i, kind: i & 255, x: i + 0.1, y: -i - 0.3, flags: i & 65535 })),
  encode(view, values) {
    for (let i = 0, at = 0; i < values.length; i++, at += 32) {
      const value = values[i]!;
      view.setUint32(at, value.id, true);
      view.setUint8(at + 4, value.kind);
      view.setFloat64(at + 8, value.x, true);
      view.setFloat64(at + 16, value.y, true);
      view.setUint16(at + 24, value.flags, true);
    }
  },
  decode(view) {
    const values = new Array<{ id: number; kind: number; x: number; y: number; flags: number }>(COUNT);
    for (let i = 0, at = 0; i < COUNT; i++, at += 32) {
      values[i] = {
        id: view.getUint32(at, true),
        kind: view.getUint8(at + 4),
        x: view.getFloat64(at + 8, true),
        y: view.getFloat64(at + 16, true),
        flags: view.getUint16(at + 24, true),
      };
    }
    return values;
  },
});

export const KINDS: readonly RecordKind[] = [flat, nested, padded];
