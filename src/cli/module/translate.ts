import { alignOf, MemoryError, sizeOf } from "maybe-uninit";
import type { Declarations } from "../c/read-headers.js";
import {
  type Basic,
  type CArray,
  type CRecord,
  type CType,
  hasSize,
  isNamed,
  isRecord,
  type Named,
  type Pointer,
  withoutTypedefs,
} from "../c/types.js";
import { Mismatch } from "./check.js";
import * as forms from "./forms.js";
import { type Extent, roundUp } from "./placement.js";
import { type RecordContext, recordForm, type RecordShape } from "./records.js";
import { scalarForm, textOf } from "./scalars.js";
import { tailViews } from "./tails.js";

export interface Export {
  readonly name: string;
  /** None for a second view of a struct. */
  readonly source?: Named;
  /** None for a type without a size. */
  readonly form: forms.Form | undefined;
}

export interface Naming {
  nameOf(type: Named): string;
  claim(wanted: string): string;
}

/** Turns C's types into forms, and lists each named one after those that it holds. */
export class Translation implements RecordContext {
  readonly exports: Export[] = [];
  readonly warnings = new Set<string>();
  /** What stands for each listed type in other layouts. */
  readonly #references = new Map<Named, forms.Form | undefined>();

  constructor(
    private readonly declarations: Pick<Declarations, "target" | "measures">,
    private readonly naming: Naming,
    private readonly reserved: readonly RegExp[],
  ) {}

  declare(type: Named): forms.Form | undefined {
    if (this.#references.has(type)) return this.#references.get(type);
    const name = this.naming.nameOf(type);
    const natural = hasSize(type) ? this.#natural(type, name) : undefined;
    const form = natural && this.#conformed(natural, type, name);
    if (form && !this.declarations.measures.has(type))
      this.warnings.add(`${name}: clang could not measure it, so its alignment is inferred from its parts`);
    // No layout can lower a number's alignment as a typedef can, but a struct that holds the number can, by packing.
    const isLowered = form && type.kind === "typedef" && alignOf(form.layout) < alignOf(natural.layout);
    this.#references.set(type, isLowered ? natural : form && forms.reference(name, form));
    this.exports.push({ name, source: type, form });
    if (isRecord(type)) this.#declareTailViews(type, name);
    return this.#references.get(type);
  }

  formOf(type: CType, path: string): forms.Form {
    const form = this.#whole(type, path);
    return form.hasTail ? this.#noting(forms.withEmptyTail(form), "its flexible tail has no room here", path) : form;
  }

  tailOf(type: CType, path: string): forms.Form {
    const { element } = withoutTypedefs(type) as CArray;
    const text = textOf(element);
    // A TextEncoder gives unsigned bytes, whatever sign `char` has.
    return forms.flexible(text && !text.encoding ? forms.scalar("u8") : this.formOf(element, path));
  }

  bytesFor(what: string, { size, align = 1 }: Extent, path: string): forms.Form {
    const note = `${what} has no exact form, and is kept as ${size} ${size === 1 ? "byte" : "bytes"}`;
    return this.#noting(forms.aligned(forms.blob(size), align), note, path);
  }

  isReserved(name: string): boolean {
    return this.reserved.some((regex) => regex.test(name));
  }

  #noting(form: forms.Form, note: string, path: string): forms.Form {
    this.warnings.add(`${path}: ${note}`);
    return { ...form, comment: `${note}.` };
  }

  /** The form of a type, with its flexible tail if it has one. */
  #whole(type: CType, path: string): forms.Form {
    if (!isNamed(type)) return this.#conformed(this.#natural(type, path), type, path);
    return this.declare(type) ?? this.#natural(type, path);
  }

  /** A form with the size and the alignment that the compiler gives the type. */
  #conformed(form: forms.Form, type: CType, path: string): forms.Form {
    const measure = this.declarations.measures.get(type);
    if (!measure) return form;
    if (sizeOf(form.layout) !== measure.size)
      return this.bytesFor("a type that is larger than its parts", measure, path);
    if (alignOf(form.layout) > measure.align) return this.bytesFor("a type with a lowered alignment", measure, path);
    return forms.aligned(form, measure.align);
  }

  /** The form that a type's parts give it, before any attribute. */
  #natural(type: CType, path: string): forms.Form {
    switch (type.kind) {
      case "basic":
        return this.#basic(type, path);
      case "pointer":
        return this.#pointer(type, path);
      case "array":
        return this.#array(type, path);
      case "struct":
      case "union":
        return this.#record(type, path);
      case "opaque":
        return this.bytesFor("a type that clang does not describe", { size: 0, align: 1 }, path);
      default:
        return this.#whole(type.inner, path);
    }
  }

  #basic(type: Basic, path: string): forms.Form {
    const measure = this.declarations.measures.get(type) ?? { size: type.size, align: 1 };
    return scalarForm(type, measure.align) ?? this.bytesFor(type.spelling.replace(/\(.*/, ""), measure, path);
  }

  #pointer({ size, target }: Pointer, path: string): forms.Form {
    const { abi, pointerSize } = this.declarations.target;
    // Microsoft's `__ptr32` and `__ptr64` are not the target's own addresses.
    if (size !== pointerSize) return forms.scalar(size === 4 ? "u32" : "u64");
    if (!hasSize(target)) return forms.address(abi);
    const text = textOf(target);
    if (text) return forms.pointer(abi, forms.unsizedText(text.encoding));
    if (!isNamed(target) || this.#references.has(target)) return forms.pointer(abi, this.#whole(target, path));
    return forms.forwardPointer(abi, this.naming.nameOf(target), () => this.#whole(target, path).layout);
  }

  #array({ element, length }: CArray, path: string): forms.Form {
    const text = textOf(element);
    if (text && length) return forms.sizedText(length, text.encoding);
    const form = forms.array(this.formOf(element, path), length ?? 0);
    return length === undefined ? this.#noting(form, "a flexible member has no room here", path) : form;
  }

  #record(type: CRecord, path: string): forms.Form {
    const measured = this.declarations.measures.get(type)?.align;
    // An attribute on a typedef raises the alignment and leaves the size, which only `aligned` can do.
    const align = measured && type.size % measured === 0 ? measured : undefined;
    const view = isNamed(type) ? tailViews(type).find(({ isComplete }) => isComplete) : undefined;
    const shape = view ? { kind: "struct" as const, members: view.members, hasTail: true } : type;
    return this.#checkedRecord({ ...shape, size: type.size, align }, path);
  }

  #checkedRecord(shape: RecordShape, path: string): forms.Form {
    try {
      return recordForm(shape, path, this);
    } catch (error) {
      if (!(error instanceof Mismatch || error instanceof MemoryError)) throw error;
      return this.bytesFor(`this ${shape.kind} (${error.message.split("\n")[0]})`, shape, path);
    }
  }

  /** A tail that shares a union with other members gets a struct of its own, since a union cannot grow. */
  #declareTailViews(type: CRecord, name: string): void {
    const views = tailViews(type);
    const main = views.find(({ isComplete }) => isComplete);
    const align = this.declarations.measures.get(type)?.align ?? 1;
    for (const { members } of views.filter((view) => view !== main)) {
      const tail = members.at(-1)!;
      const viewName = this.naming.claim(`${name}_${tail.name}`);
      const size = roundUp(tail.bitOffset / 8, align);
      const form = this.#checkedRecord({ kind: "struct", members, size, align, hasTail: true }, viewName);
      this.exports.push({
        name: viewName,
        form: { comment: `${name}, with ${tail.name} as its flexible tail.`, ...form },
      });
    }
  }
}
