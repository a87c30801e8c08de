import { indexOf, nameAt, type Shape } from "./shapes.js";

const INTEGERS = { 8: "char", 16: "short", 32: "int", 64: "long long", 128: "__int128" };
const WORDS = { usize: "__SIZE_TYPE__", isize: "__PTRDIFF_TYPE__", long: "long", ulong: "unsigned long" };
const PLAIN = { f32: "float", f64: "double", bool: "_Bool", char: "__CHAR32_TYPE__", ptr: "void *" };

/** Declares shapes in C that needs no header, so that `-m32` works without a 32-bit libc. */
export class CSource {
  readonly declarations: string[] = [];

  #declare(text: (name: string) => string): string {
    const name = `T${this.declarations.length}`;
    this.declarations.push(text(name));
    return name;
  }

  #members(fields: Shape[]): string {
    const member = (field: Shape, index: number) => {
      const type = this.typeOf(field);
      // Of two, the stricter holds. One alone may not be weaker than the type's own.
      const alignas = field.kind === "aligned" ? `_Alignas(${field.align}) _Alignas(${type}) ` : "";
      return `${alignas}${type} ${nameAt(index)};`;
    };
    return fields.map(member).join(" ");
  }

  typeOf(shape: Shape): string {
    const typedef = (type: string, suffix = "") => this.#declare((name) => `typedef ${type} ${name}${suffix};`);
    switch (shape.kind) {
      case "int":
        return WORDS[shape.name] ?? `${shape.signed ? "signed" : "unsigned"} ${INTEGERS[shape.bits]}`;
      case "aligned":
        return this.typeOf(shape.inner);
      case "cstring":
        return typedef("char", `[${shape.size}]`);
      case "array":
        return typedef(this.typeOf(shape.inner), `[${shape.length}]`);
      case "bitfields": {
        const fields = shape.widths.map((width, index) => `${this.typeOf(shape.int)} ${nameAt(index)} : ${width};`);
        return typedef(`struct { ${fields.join(" ")} }`);
      }
      case "struct": {
        const align = shape.align ? `__attribute__((aligned(${shape.align})))` : "";
        const body = `struct ${align} { ${this.#members(shape.fields)} }`;
        return this.#declare((name) => `#pragma pack(${shape.packed ?? ""})\ntypedef ${body} ${name};\n#pragma pack()`);
      }
      case "tuple":
        return typedef(`struct { ${this.#members(shape.fields)} }`);
      case "union":
        return typedef(`union { ${this.#members(shape.fields)} }`);
      case "variants":
        return typedef(`struct { ${this.typeOf(shape.int)} tag; union { ${this.#members(shape.fields)} } value; }`);
      default:
        return PLAIN[shape.kind];
    }
  }
}

export function cValue(shape: Shape, value): string {
  const braces = (items: string[]) => `{ ${items.join(", ")} }`;
  switch (shape.kind) {
    case "int": {
      const bits = BigInt.asUintN(shape.bits, BigInt(value));
      const low = `${BigInt.asUintN(64, bits)}ull`;
      return shape.bits > 64 ? `(unsigned __int128)${bits >> 64n}ull << 64 | ${low}` : low;
    }
    case "ptr":
      return `(void *)${value}ul`;
    case "char":
      return `${value.codePointAt(0)}`;
    case "cstring":
      return `"${value}"`;
    case "aligned":
      return cValue(shape.inner, value);
    case "array":
      return braces(value.map((element) => cValue(shape.inner, element)));
    case "bitfields":
      return braces(Object.values(value).map(String));
    case "struct":
    case "tuple":
      return braces(Object.values(value).map((field, index) => cValue(shape.fields[index], field)));
    case "union":
      return braces(Object.keys(value).map((key) => `.${key} = ${cValue(shape.fields[indexOf(key)], value[key])}`));
    case "variants":
      return braces([`${indexOf(value.tag)}`, cValue({ ...shape, kind: "union" }, { [value.tag]: value.value })]);
    default:
      return `${+value}`;
  }
}
