import { indexOf, type Int, nameAt, type Shape } from "./shapes.js";

/** What the declarations use of `core`, for targets whose standard library is not installed. */
export const WITHOUT_CORE = `
#![feature(no_core, lang_items, rustc_attrs, auto_traits, transparent_unions)]
#![no_core]
#![allow(warnings)]
#[lang = "pointee_sized"] pub trait PointeeSized {}
#[lang = "meta_sized"] pub trait MetaSized: PointeeSized {}
#[lang = "sized"] pub trait Sized: MetaSized {}
#[lang = "copy"] pub trait Copy {}
#[lang = "destruct"] pub trait Destruct: PointeeSized {}
#[lang = "freeze"] pub unsafe auto trait Freeze {}
#[lang = "bikeshed_guaranteed_no_drop"] pub trait BikeshedGuaranteedNoDrop {}
#[lang = "drop_in_place"] unsafe fn drop_in_place<T: PointeeSized>(_: *mut T) {}
#[lang = "manually_drop"] #[repr(transparent)] pub struct ManuallyDrop<T>(T);
impl<T> ManuallyDrop<T> { const fn new(value: T) -> Self { ManuallyDrop(value) } }
#[repr(transparent)] pub union MaybeUninit<T> { uninit: (), value: ManuallyDrop<T> }
impl<T> MaybeUninit<T> { const fn new(value: T) -> Self { MaybeUninit { value: ManuallyDrop(value) } } }
#[rustc_layout_scalar_valid_range_start(1)] #[repr(transparent)] pub struct NonZero<T>(T);
impl<T> NonZero<T> { const unsafe fn new_unchecked(value: T) -> Self { NonZero(value) } }
#[rustc_layout_scalar_valid_range_start(1)] #[repr(transparent)] pub struct NonNull<T>(*mut T);
impl<T> NonNull<T> { const unsafe fn new_unchecked(value: *mut T) -> Self { NonNull(value) } }
impl<T> Copy for *mut T {}
pub enum Option<T> { None, Some(T) }
`;

/** By a cast, since a minus sign needs `core`. */
const literal = ({ name, bits }: Int, value: number | bigint) =>
  `${BigInt.asUintN(bits, BigInt(value))}u${bits} as ${name}`;

export class RustSource {
  readonly declarations: string[] = [];
  readonly #names = new Map<Shape, string>();

  #declare(shape: Shape, repr: string, keyword: string, members: string[]): string {
    const name = `T${this.#names.size}`;
    this.#names.set(shape, name);
    const body = members.map((member, index) => `${nameAt(index)}${member}`).join(", ");
    this.declarations.push(`#[repr(${repr})] pub ${keyword} ${name} { ${body} }`);
    return name;
  }

  typeOf(shape: Shape): string {
    const known = this.#names.get(shape);
    if (known) return known;
    const fields = (wrap: (type: string) => string) =>
      "fields" in shape ? shape.fields.map((field) => wrap(this.typeOf(field))) : [];
    const plainFields = () => fields((type) => `: ${type}`);
    switch (shape.kind) {
      case "int":
        return shape.name;
      case "unit":
        return "()";
      case "ptr":
        return "*mut u8";
      case "nonNull":
        return "NonNull<u8>";
      case "nonZero":
        return `NonZero<${shape.int.name}>`;
      case "array":
        return `[${this.typeOf(shape.inner)}; ${shape.length}]`;
      case "option":
        return `Option<${this.typeOf(shape.inner)}>`;
      case "maybeUninit":
        return `MaybeUninit<${this.typeOf(shape.inner)}>`;
      case "enum": {
        const members = shape.codes.map((code) => ` = ${literal(shape.int, code)}`);
        return this.#declare(shape, shape.int.name, "enum", members);
      }
      case "struct":
      case "union": {
        const option = shape.packed ? `packed(${shape.packed})` : shape.align ? `align(${shape.align})` : "";
        const members = shape.kind === "union" ? fields((type) => `: ManuallyDrop<${type}>`) : plainFields();
        return this.#declare(shape, `C, ${option}`, shape.kind, members);
      }
      case "tuple":
        return this.#declare(shape, "C", "struct", plainFields());
      case "variants": {
        const members = fields((type) => `(${type})`).map((payload, index) =>
          shape.tags ? `${payload} = ${literal(shape.int, shape.tags[index])}` : payload,
        );
        return this.#declare(shape, `C, ${shape.int.name}`, "enum", members);
      }
      default:
        return shape.kind;
    }
  }

  /** An expression, which belongs in an `unsafe` block. */
  valueOf(shape: Shape, value): string {
    const type = this.typeOf(shape);
    switch (shape.kind) {
      case "int":
        return literal(shape, value);
      case "f32":
      case "f64":
        return `${value}${type}`;
      case "char":
        return `'\\u{${value.codePointAt(0).toString(16)}}'`;
      case "unit":
        return "()";
      case "ptr":
        return `${value}usize as *mut u8`;
      case "nonNull":
        return `NonNull::new_unchecked(${value}usize as *mut u8)`;
      case "nonZero":
        return `NonZero::new_unchecked(${literal(shape.int, value)})`;
      case "enum":
        return `${type}::${value}`;
      case "array":
        return `[${value.map((element) => this.valueOf(shape.inner, element)).join(", ")}]`;
      case "option":
        return value === null ? "Option::None" : `Option::Some(${this.valueOf(shape.inner, value)})`;
      case "maybeUninit":
        return `MaybeUninit::new(${this.valueOf(shape.inner, value)})`;
      case "struct":
      case "tuple": {
        const values = Object.values(value).map((field, index) => this.valueOf(shape.fields[index], field));
        return `${type} { ${values.map((field, index) => `${nameAt(index)}: ${field}`).join(", ")} }`;
      }
      case "union": {
        const [key] = Object.keys(value);
        return `${type} { ${key}: ManuallyDrop::new(${this.valueOf(shape.fields[indexOf(key)], value[key])}) }`;
      }
      case "variants":
        return `${type}::${value.tag}(${this.valueOf(shape.fields[indexOf(value.tag)], value.value)})`;
      default:
        return `${value}`;
    }
  }
}
