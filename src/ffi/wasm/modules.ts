// Modules of a few bytes. One imports a function and exports it again. That turns a JavaScript function into one that
// a table can hold, and it makes the engine compare the type of a function that is already WebAssembly.

// ES2022's declarations lack it.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, unknown> };
  LinkError: new () => Error;
};

export type ValueType = "i32" | "i64" | "f32" | "f64";

export interface FunctionType {
  readonly parameters: readonly ValueType[];
  readonly result: ValueType | undefined;
}

const CODES = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c };
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const [TYPE_SECTION, IMPORT_SECTION, FUNCTION_SECTION, EXPORT_SECTION, CODE_SECTION] = [1, 2, 3, 7, 10];
const FUNCTION_TYPE = 0x60;
/** The name "f". */
const F = [1, 0x66];
/** The kind "function", and the index of the only one, or of its type. */
const FIRST_FUNCTION = [0, 0];

const leb128 = (value: number): number[] => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...leb128(value >> 7)]);
const vector = (bytes: readonly number[]): number[] => [...leb128(bytes.length), ...bytes];
const sectionOfOne = (id: number, entry: readonly number[]): number[] => [id, ...vector([1, ...entry])];

export const showType = ({ parameters, result }: FunctionType): string =>
  `(${parameters.join(", ")}) -> ${result ?? "void"}`;

const modules = /* @__PURE__ */ new Map<string, object>();

function moduleFor(type: FunctionType): object {
  const codes = (types: readonly ValueType[]): number[] => vector(types.map((name) => CODES[name]));
  const key = showType(type);
  if (!modules.has(key)) {
    const bytes = [
      ...HEADER,
      ...sectionOfOne(TYPE_SECTION, [
        FUNCTION_TYPE,
        ...codes(type.parameters),
        ...codes(type.result ? [type.result] : []),
      ]),
      ...sectionOfOne(IMPORT_SECTION, [...F, ...F, ...FIRST_FUNCTION]),
      ...sectionOfOne(EXPORT_SECTION, [...F, ...FIRST_FUNCTION]),
    ];
    modules.set(key, new WebAssembly.Module(Uint8Array.from(bytes)));
  }
  return modules.get(key)!;
}

export const asWasmFunction = (type: FunctionType, f: unknown): unknown =>
  new WebAssembly.Instance(moduleFor(type), { f: { f } }).exports.f;

/** Whether a function may have a type. A JavaScript one may have any, and so may any where compiling is forbidden. */
export function mayHaveType(type: FunctionType, f: unknown): boolean {
  try {
    asWasmFunction(type, f);
    return true;
  } catch (error) {
    return !(error instanceof WebAssembly.LinkError);
  }
}

/** The kind "global", of a mutable i32. */
const MUTABLE_I32 = [3, CODES.i32, 1];
/** No locals, `global.get 0` and `end`. */
const GET_FIRST_GLOBAL = [0, 0x23, 0, 0x0b];

/** A function that gives the value of a global, many times quicker than its getter. */
export function readerOf(global: { value: unknown }): () => unknown {
  const bytes = [
    ...HEADER,
    ...sectionOfOne(TYPE_SECTION, [FUNCTION_TYPE, ...vector([]), ...vector([CODES.i32])]),
    ...sectionOfOne(IMPORT_SECTION, [...F, ...F, ...MUTABLE_I32]),
    ...sectionOfOne(FUNCTION_SECTION, [0]),
    ...sectionOfOne(EXPORT_SECTION, [...F, ...FIRST_FUNCTION]),
    ...sectionOfOne(CODE_SECTION, vector(GET_FIRST_GLOBAL)),
  ];
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes)), { f: { f: global } }).exports
      .f as () => unknown;
  } catch {
    // Compiling may be forbidden.
    return () => global.value;
  }
}
