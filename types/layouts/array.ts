import type { Input, Layout, shape, Traits, Value } from "./layout.js";

type TypedArrayOf<V> = ArrayBufferView & ArrayLike<V> & Iterable<V>;

/** The type of `array(T, N)`. */
export interface ArrayOf<T extends Layout, N extends number> extends Layout {
  readonly [shape]: {
    readonly kind: "array";
    readonly element: T;
    readonly length: N;
    readonly numbered: true;
    readonly value: Value<T>[];
    readonly input:
      | readonly Input<T>[]
      | (Value<T> extends number ? TypedArrayOf<number> : Value<T> extends bigint ? TypedArrayOf<bigint> : never);
    // Not `[N] extends [0]`: the compiler would take that as true of a generic `N` when it rules branches out.
    readonly traits: "checked" | (N extends 0 ? never : Traits<T>);
  };
}

/** A length as an argument. `3` gives `3`, and only `number`, whose elements are not tracked, gives `number | bigint`. */
export type Length<N extends number> = N | (number extends N ? bigint : never);
