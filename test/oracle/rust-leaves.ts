import type { RustSource } from "./rust-source.js";
import { nameAt, type Shape } from "./shapes.js";

/** Collects numbers as text. A constant can only report them by panicking with it. */
export const OUTPUT = `
struct Out { text: [u8; 8192], len: usize }
impl Out {
  const fn new() -> Self { Out { text: [0; 8192], len: 0 } }
  const fn byte(&mut self, byte: u8) { self.text[self.len] = byte; self.len += 1; }
  const fn digits(&mut self, n: u128) { if n > 15 { self.digits(n >> 4) } self.byte(b"0123456789abcdef"[(n & 15) as usize]) }
  const fn push(&mut self, n: u128) { self.digits(n); self.byte(b',') }
  const fn finish(&self) { panic!("{}", unsafe { core::str::from_utf8_unchecked(self.text.split_at(self.len).0) }) }
}`;

/** Rust's side of `leavesOf`: for each shape, a function that takes a value apart into an `Out`. */
export class RustLeaves {
  readonly functions: string[] = [];
  readonly #names = new Map<Shape, string>();

  constructor(readonly source: RustSource) {}

  showerOf(shape: Shape): string {
    if (!this.#names.has(shape)) {
      const name = `show${this.#names.size}`;
      this.#names.set(shape, name);
      const body = this.#body(shape);
      this.functions.push(`const unsafe fn ${name}(v: ${this.source.typeOf(shape)}, out: &mut Out) { ${body} }`);
    }
    return this.#names.get(shape)!;
  }

  #body(shape: Shape): string {
    const show = (inner: Shape, value: string) => `${this.showerOf(inner)}(${value}, out);`;
    const match = (arms: string[]) => `match v { ${arms.join(" ")} }`;
    const type = this.source.typeOf(shape);
    switch (shape.kind) {
      case "int":
      case "bool":
      case "char":
        return "out.push(v as u128)";
      case "nonZero":
        return "out.push(v.get() as u128)";
      case "ptr":
      case "nonNull":
        return "out.push(transmute::<_, usize>(v) as u128)";
      case "f32":
      case "f64":
        return "out.push(if v.is_nan() { 1 } else { (v as f64).to_bits() as u128 })";
      case "enum":
        return match(shape.codes.map((_, index) => `${type}::${nameAt(index)} => out.push(${index}),`));
      case "array": {
        const names = Array.from({ length: shape.length }, (_, index) => nameAt(index));
        return `let [${names.join(", ")}] = v; ${names.map((name) => show(shape.inner, name)).join(" ")}`;
      }
      case "option":
        return match(["None => out.push(0),", `Some(x) => { out.push(1); ${show(shape.inner, "x")} }`]);
      case "struct":
      case "tuple":
        return shape.fields.map((field, index) => show(field, `v.${nameAt(index)}`)).join(" ");
      case "variants":
        return match(
          shape.fields.map(
            (field, index) => `${type}::${nameAt(index)}(x) => { out.push(${index}); ${show(field, "x")} }`,
          ),
        );
      default:
        return "";
    }
  }
}
