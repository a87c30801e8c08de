import { alignOf, MemoryError, sizeOf } from "maybe-uninit";
import { declaredCallbackOf } from "../c/callbacks.js";
import type { CommentOf } from "../c/comments.js";
import type { Declarations } from "../c/read-headers.js";
import type { Target } from "../c/target.js";
import {
  type Basic,
  basicOf,
  type CArray,
  type CRecord,
  type CType,
  hasSize,
  isNamed,
  isRecord,
  isVoid,
  type Named,
  oneElementTail,
  opaqueTargetOf,
  type Pointer,
  withoutTypedefs,
} from "../c/types.js";
import { Failure } from "../failure.js";
import { obstacleIn } from "./by-value.js";
import { Mismatch } from "./check.js";
import { joined, type Part } from "./code.js";
import * as forms from "./forms.js";
import { type Extent, roundUp } from "./placement.js";
import { type RecordContext, recordForm, type RecordShape } from "./records.js";
import { codeUnitOf, scalarForm, textOf } from "./scalars.js";
import type { Passed } from "./signatures.js";
import { tailViews } from "./tails.js";
import { assumedOfText, type Width, widthOf } from "./target-bound.js";

export interface Export {
  readonly name: string;
  /** None for a second view of a struct. */
  readonly source?: Named;
  /** None for a type without a size. */
  readonly form: forms.Form | undefined;
  /** For a struct that is never defined, the form is that of a pointer to it. */
  readonly isHandle?: boolean;
}

export interface Naming {
  nameOf(type: Named): string;
  claim(wanted: string): string;
}

/** A field whose signature is made once all the types are declared. */
interface AwaitedSignature {
  readonly type: CType;
  readonly path: string;
  readonly settle: (signature: Passed) => void;
}

/** Turns C's types into forms, and lists each named one after those that it holds. */
export class Translation implements RecordContext {
  readonly exports: Export[] = [];
  readonly warnings = new Set<string>();
  readonly functionPointers: AwaitedSignature[] = [];
  /** What stands for each listed type in other layouts. */
  readonly #references = new Map<Named, forms.Form | undefined>();

  constructor(
    private readonly declarations: Pick<Declarations, "target" | "measures" | "commentOf" | "functions">,
    private readonly naming: Naming,
    private readonly reserved: readonly RegExp[],
    /** It is one of several that become one module. */
    readonly isPortable: boolean,
  ) {}

  get target(): Target {
    return this.declarations.target;
  }

  get commentOf(): CommentOf {
    return this.declarations.commentOf;
  }

  declare(type: Named): forms.Form | undefined {
    if (this.#references.has(type)) return this.#references.get(type);
    const name = this.naming.nameOf(type);
    if (!hasSize(type)) return this.#declareUnsized(type, name);
    const natural = this.#natural(type, name);
    const form = this.#conformed(natural, type, name);
    if (!this.declarations.measures.has(type))
      this.warnings.add(`${name}: clang could not measure it, so its alignment is inferred from its parts`);
    // No layout can lower a number's alignment as a typedef can, but a struct that holds the number can, by packing.
    const isLowered = type.kind === "typedef" && alignOf(form.layout) < alignOf(natural.layout);
    this.#references.set(type, isLowered ? natural : forms.reference(name, form));
    this.exports.push({ name, source: type, form });
    if (isRecord(type)) this.#declareTailViews(type, name);
    return this.#references.get(type);
  }

  formOf(type: CType, path: string, options: forms.PointerOptions = {}): forms.Form {
    const actual = withoutTypedefs(type);
    const isNoted = options.count !== undefined || options.length || options.room || options.nonNull;
    if (actual.kind === "pointer" && (isNoted || type === actual)) return this.#pointer(actual, path, options);
    const form = this.#whole(type, path);
    if (form.tailLength === undefined) return form;
    return this.#noting(forms.withDeclaredTail(form), "its flexible tail has no room here", path);
  }

  /** The form of what a pointer leads to, which may be text or have a flexible tail. */
  pointeeOf(target: CType, path: string): forms.Form {
    const text = textOf(target);
    return text ? forms.assuming(forms.unsizedText(text), assumedOfText(target)) : this.#whole(target, path);
  }

  functionPointerOf(type: CType, path: string): forms.Form | undefined {
    const actual = withoutTypedefs(type);
    const isAddress = actual.kind === "pointer" && actual.size === this.target.pointerSize;
    const call = isAddress && this.declarations.functions && declaredCallbackOf(type);
    if (!call || obstacleIn(call)) return undefined;
    const [values, types]: [Part[], Part[]] = [[], []];
    const settle = (signature: Passed) => void (values.push(signature.value), types.push(signature.type!));
    this.functionPointers.push({ type, path, settle });
    return forms.functionPointer(this.target.abi, { value: joined(values, ""), type: joined(types, "") });
  }

  tailOf(type: CType, path: string, count: string | undefined): forms.Form {
    return forms.flexible(this.#unitOf((withoutTypedefs(type) as CArray).element, path), count);
  }

  bytesFor(what: string, { size, align = 1 }: Extent, path: string): forms.Form {
    const note = `${what} has no exact form, and is kept as ${size} ${size === 1 ? "byte" : "bytes"}`;
    return this.#noting(forms.aligned(forms.blob(size), align), note, path);
  }

  isReserved(name: string): boolean {
    return this.reserved.some((regex) => regex.test(name));
  }

  /** The form of an element, where it cannot be part of a text. */
  #unitOf(element: CType, path: string): forms.Form {
    const text = textOf(element);
    // A TextEncoder gives unsigned bytes, whatever sign `char` has.
    return text && !text.encoding ? forms.scalar("u8") : this.formOf(element, path);
  }

  #declareUnsized(type: Named, name: string): forms.Form | undefined {
    const actual = withoutTypedefs(type);
    const form =
      actual.kind === "opaque" && actual.tag ? forms.handle(this.declarations.target.abi, actual.tag) : undefined;
    this.#references.set(type, form && forms.reference(name, form));
    this.exports.push({ name, source: type, form, isHandle: !!form });
    return this.#references.get(type);
  }

  #noting(form: forms.Form, note: string, path: string): forms.Form {
    this.warnings.add(`${path}: ${note}`);
    return { ...form, comment: `${note}.` };
  }

  /** The form of a type, with its flexible tail if it has one. */
  #whole(type: CType, path: string): forms.Form {
    if (!isNamed(type)) return this.#conformed(this.#natural(type, path), type, path);
    const reference = this.declare(type);
    if (!this.#isSpelledOut(type)) return reference ?? this.#natural(type, path);
    const natural = this.#natural(type, path);
    return forms.aligned(natural, this.declarations.measures.get(type)?.align ?? 1);
  }

  /** Each target has other typedefs for its numbers, and each use of one may have to be widened or not. */
  #isSpelledOut(type: CType): boolean {
    return this.isPortable && type.kind === "typedef" && withoutTypedefs(type).kind === "basic";
  }

  /** Whether a pointer to it needs no function to name it. */
  #isAtHand(type: CType): boolean {
    return !isNamed(type) || this.#references.has(type) || this.#isSpelledOut(type);
  }

  /** A form with the size and the alignment that the compiler gives the type. */
  #conformed(form: forms.Form, type: CType, path: string): forms.Form {
    const measure = this.declarations.measures.get(type);
    if (!measure) return form;
    if (sizeOf((form.tailLength ? forms.withDeclaredTail(form) : form).layout) !== measure.size)
      return this.bytesFor("a type that is larger than its parts", measure, path);
    if (alignOf(form.layout) > measure.align) return this.bytesFor("a type with a lowered alignment", measure, path);
    return forms.aligned(form, measure.align);
  }

  /** The form that a type's parts give it, before any attribute. */
  #natural(type: CType, path: string): forms.Form {
    switch (type.kind) {
      case "basic":
        return this.#basic(type, widthOf(type), path);
      case "pointer":
        return this.#pointer(type, path, {});
      case "array":
        return this.#array(type, path);
      case "struct":
      case "union":
        return this.#record(type, path);
      case "opaque":
        return this.bytesFor("a type that clang does not describe", { size: 0, align: 1 }, path);
      default:
        return widthOf(type) === widthOf(type.inner) || type.kind === "adjusted"
          ? this.#whole(type.inner, path)
          : this.#basic(basicOf(type)!, widthOf(type), path);
    }
  }

  #basic(type: Basic, width: Width, path: string): forms.Form {
    const measure = this.declarations.measures.get(type) ?? { size: type.size, align: 1 };
    const form =
      scalarForm(type, measure.align, width, this.target.abi) ??
      this.bytesFor(type.spelling.replace(/\(.*/, ""), measure, path);
    return forms.assuming(form, type.spelling === "long double" ? { longDouble: type.size } : {});
  }

  #pointer({ size, target }: Pointer, path: string, options: forms.PointerOptions): forms.Form {
    const { abi, pointerSize } = this.declarations.target;
    // Microsoft's `__ptr32` and `__ptr64` are not the target's own addresses.
    if (size !== pointerSize) return forms.scalar(size === 4 ? "u32" : "u64");
    if (isVoid(target)) return forms.voidPointer(abi, options);
    const actual = withoutTypedefs(target);
    if (actual.kind === "opaque" && actual.tag)
      return isNamed(target) ? this.declare(target)! : forms.handle(abi, actual.tag);
    if (!hasSize(target)) return forms.address(abi);
    if (options.length) return forms.pointer(abi, this.#elementsOf(target, options.length, path, options), options);
    // Programs already give a `void **` or a `T **` their places of `abi.ptr`, and a `Ptr` fits no other layout.
    if (target.kind === "pointer" && target.size === size && opaqueTargetOf(target) && !options.isInSignature)
      return forms.pointer(abi, forms.address(abi), options);
    // Room has no NUL yet, and so holds no text.
    if (textOf(target))
      return forms.pointer(abi, options.room ? this.#unitOf(target, path) : this.pointeeOf(target, path), options);
    if (this.#isAtHand(target)) return forms.pointer(abi, this.#whole(target, path), options);
    const later = forms.declaredLater(this.naming.nameOf(target as Named), () => this.#whole(target, path).layout);
    return forms.pointer(abi, later, options);
  }

  /** What a pointer with a fixed length leads to. */
  #elementsOf(element: CType, length: number, path: string, options: forms.PointerOptions): forms.Pointee {
    const text = textOf(element);
    // Sized text takes no typed array, and room holds no text yet.
    if (text && (options.isInSignature || options.room)) return forms.array(codeUnitOf(element), length);
    if (text || this.#isAtHand(element)) return this.#array({ kind: "array", element, length }, path);
    return forms.arrayDeclaredLater(
      this.naming.nameOf(element as Named),
      () => this.#whole(element, path).layout,
      length,
    );
  }

  #array({ element, length }: CArray, path: string): forms.Form {
    const text = textOf(element);
    if (text && length) return forms.assuming(forms.sizedText(length, text.encoding), assumedOfText(element));
    const form = forms.array(this.formOf(element, path), length ?? 0);
    return length === undefined ? this.#noting(form, "a flexible member has no room here", path) : form;
  }

  #record(type: CRecord, path: string): forms.Form {
    const measured = this.declarations.measures.get(type)?.align;
    // An attribute on a typedef raises the alignment and leaves the size, which only `aligned` can do.
    const align = measured && type.size % measured === 0 ? measured : undefined;
    const { name, size, members } = type;
    const last = oneElementTail(type);
    if (last?.note?.tail) {
      const header = { kind: "struct" as const, name, align, size: roundUp(last.bitOffset / 8, align ?? 1) };
      return this.#checkedRecord(
        { ...header, members: [...members.slice(0, -1), { ...last, bitSize: 0 }], tailLength: 1 },
        path,
      );
    }
    if (last && name && members.length > 1 && last.note?.tail === undefined && !this.isReserved(last.name!))
      this.warnings.add(
        `${name}.${last.name}: has one element; if C puts more there, give it the note "tail": true, and otherwise "tail": false`,
      );
    const view = isNamed(type) ? tailViews(type).find(({ isComplete }) => isComplete) : undefined;
    const shape = view ? { kind: "struct" as const, members: view.members, tailLength: 0 as const } : type;
    return this.#checkedRecord({ ...shape, name, size, align }, path);
  }

  #checkedRecord(shape: RecordShape, path: string): forms.Form {
    try {
      return recordForm(shape, path, this);
    } catch (error) {
      if (!(error instanceof Mismatch || error instanceof MemoryError)) throw error;
      if (shape.members.some(({ note }) => note))
        throw new Failure(`${path} cannot follow its notes: ${error.message}`);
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
      const form = this.#checkedRecord(
        { kind: "struct", name: `${type.name}_${tail.name}`, members, size, align, tailLength: 0 },
        viewName,
      );
      this.exports.push({
        name: viewName,
        form: { comment: `${name}, with ${tail.name} as its flexible tail.`, ...form },
      });
    }
  }
}
