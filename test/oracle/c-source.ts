import { fieldValues, indexOf, type Int, nameAt, type Shape } from "./shapes.js";

const INTEGERS = { 8: "char", 16: "short", 32: "int", 64: "long long", 128: "__int128" };
const WORDS = { usize: "__SIZE_TYPE__", isize: "__PTRDIFF_TYPE__", long: "long", ulong: "unsigned long" };
const PLAIN = { f16: "_Float16", f32: "float", f64: "double", bool: "_Bool", char: "__CHAR32_TYPE__" };
const UNITS = { 8: "char", 16: "__CHAR16_TYPE__", 32: "__CHAR32_TYPE__" };
const STRING_PREFIXES = { 8: "", 16: "u", 32: "U" };

/** Declares shapes in C that needs no header, so that a target works without its libc. */
export class CSource {
  readonly declarations: string[] = [];

  #declare(text: (name: string) => string): string {
    const name = `T${this.declarations.length}`;
    this.declarations.push(text(name));
    return name;
  }

  #members(fields: Shape[], reversed: boolean): string {
    const member = (field: Shape, index: number) => {
      const type = this.typeOf(field, reversed);
      // Of two, the stricter holds. One alone may not be weaker than the type's own.
      const alignas = field.kind === "aligned" ? `_Alignas(${field.align}) _Alignas(${type}) ` : "";
      return `${alignas}${type} ${nameAt(index)}${field.kind === "flexible" ? "[]" : ""};`;
    };
    return fields.map(member).join(" ");
  }

  /** `reversed` is for a part of a `bigEndian`: gcc's attribute does not reach into a nested record, so each gets its own. */
  typeOf(shape: Shape, reversed = false): string {
    const typedef = (type: string, suffix = "") => this.#declare((name) => `typedef ${type} ${name}${suffix};`);
    const order = reversed || shape.kind === "bigEndian" ? '__attribute__((scalar_storage_order("big-endian")))' : "";
    switch (shape.kind) {
      case "int":
        return WORDS[shape.name] ?? `${shape.signed ? "signed" : "unsigned"} ${INTEGERS[shape.bits]}`;
      case "ptr":
        // gcc reverses no pointer.
        return reversed ? "__UINTPTR_TYPE__" : "void *";
      case "aligned":
      case "reserved":
      case "flexible":
        return this.typeOf(shape.inner, reversed);
      case "bigEndian":
        return typedef(`struct ${order} { ${this.typeOf(shape.inner, true)} inner; }`);
      case "cstring":
        return typedef(UNITS[shape.unitBits], `[${shape.length}]`);
      case "array":
        return typedef(this.typeOf(shape.inner, reversed), `[${shape.length}]`);
      case "bitfields": {
        const fields = shape.widths.map((width, index) =>
          width === "bool" ? `_Bool ${nameAt(index)} : 1;` : `${this.typeOf(shape.int)} ${nameAt(index)} : ${width};`,
        );
        return typedef(`struct ${order} { ${fields.join(" ")} }`);
      }
      case "struct":
      case "union": {
        const align = shape.align ? `__attribute__((aligned(${shape.align})))` : "";
        const body = `${shape.kind} ${order} ${align} { ${this.#members(shape.fields, reversed)} }`;
        return this.#declare((name) => `#pragma pack(${shape.packed ?? ""})\ntypedef ${body} ${name};\n#pragma pack()`);
      }
      case "tuple":
        return typedef(`struct ${order} { ${this.#members(shape.fields, reversed)} }`);
      case "variants": {
        const payloads = `union ${order} { ${this.#members(shape.fields, reversed)} }`;
        return typedef(`struct ${order} { ${this.typeOf(shape.int)} tag; ${payloads} value; }`);
      }
      default:
        return PLAIN[shape.kind];
    }
  }
}

/** A path as `offsetof` takes it: `["f0", 2]` gives `.f0[2]`. */
export function designator(shape: Shape, keys: (string | number)[]): string {
  const [key, ...rest] = keys;
  if (key === undefined) return "";
  if ("fields" in shape) return `.${key}${designator(shape.fields[indexOf(`${key}`)], rest)}`;
  const { kind, inner } = shape as Shape & { inner: Shape };
  if (kind === "array" || kind === "flexible") return `[${key}]${designator(inner, rest)}`;
  return `${kind === "bigEndian" ? ".inner" : ""}${designator(inner, keys)}`;
}

function integer({ bits }: Int, value: number | bigint): string {
  const unsigned = BigInt.asUintN(bits, BigInt(value));
  const low = `${BigInt.asUintN(64, unsigned)}ull`;
  return bits > 64 ? `(unsigned __int128)${unsigned >> 64n}ull << 64 | ${low}` : low;
}

export function cValue(shape: Shape, value): string {
  const braces = (items: string[]) => `{ ${items.join(", ")} }`;
  switch (shape.kind) {
    case "int":
      return integer(shape, value);
    case "ptr":
      return `(void *)${value}ul`;
    case "char":
      return `${value.codePointAt(0)}`;
    case "cstring":
      return `${STRING_PREFIXES[shape.unitBits]}"${value}"`;
    case "aligned":
      return cValue(shape.inner, value);
    case "bigEndian":
      return braces([cValue(shape.inner, value)]);
    case "array":
      return braces(value.map((element) => cValue(shape.inner, element)));
    case "bitfields":
      return braces(Object.values(value).map((field) => `${+field}`));
    case "struct":
    case "tuple":
    case "union":
      return braces(
        fieldValues(shape.fields, value).map((field) => `.${field.name} = ${cValue(field.shape, field.value)}`),
      );
    case "variants": {
      const index = indexOf(value.tag);
      const payload = cValue({ ...shape, kind: "union" }, { [value.tag]: value.value });
      return braces([integer(shape.int, shape.tags?.[index] ?? index), payload]);
    }
    default:
      return `${+value}`;
  }
}
