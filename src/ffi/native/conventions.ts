// How each native machine passes a struct by value, and which structs we refuse there.
// It imports only types and reads nothing of this process, so that the command can ask it about any target.
import type { NumberType } from "../../internals.js";
import type { Aggregate, EmptyArray, Leaf } from "../machine.js";

/** In the words of Node's `process.arch` and `process.platform`. */
export interface Machine {
  readonly arch: string;
  readonly platform: string;
}

/** The numbers that a struct travels as, side by side. With `undefined`, it travels as bytes of its size do. */
export type Members = readonly NumberType[] | undefined;

/** `refused` completes "… cannot be passed by value". */
export type Passing = { readonly members: Members } | { readonly refused: string };

const AS_BYTES: Passing = { members: undefined };

const isFloat = ({ word }: Pick<Leaf, "word">): boolean => word === "Float32" || word === "Float64";

/** System V on x86-64: up to 16 bytes go in registers, each 8 in a float register if they hold only floats. */
function systemV({ size, emptyArrays = [] }: Aggregate, leaves: readonly Leaf[]): Passing {
  if (size > 16) return AS_BYTES;
  // Such a member sends it to the stack, and koffi would still put it in registers.
  if (leaves.some((leaf) => leaf.offset % leaf.size !== 0))
    return { refused: "a small packed struct with a misaligned field" };
  const members: NumberType[] = [];
  for (let start = 0; start < size; start += 8) {
    const inside = leaves.filter((leaf) => leaf.offset < start + 8 && leaf.offset + leaf.size > start);
    const integers = inside.filter((leaf) => !isFloat(leaf));
    if (integers.length < inside.length && integers.length > 0 && integers.every(({ reserved }) => reserved))
      return { refused: "a float beside a reserved field, which C may have as a member or as a gap," };
    // In the middle of a register, gcc counts such an array as one element, and clang does not.
    const matters = ({ offset, element }: EmptyArray): boolean =>
      offset % element.align !== 0 || offset + element.size > start + 16 || !(integers.length || isFloat(element));
    if (emptyArrays.some((array) => array.offset > start && array.offset < start + 8 && matters(array)))
      return { refused: "a small struct with an array of no elements, on which compilers disagree," };
    if (integers.length) members.push("BigUint64");
    else if (inside.some(({ word }) => word === "Float64")) members.push("Float64");
    else members.push(...new Array<NumberType>(size - start > 4 ? 2 : 1).fill("Float32"));
  }
  return { members };
}

/** 64-bit ARM: up to four floats of one type go in float registers, and anything else by its size. */
function arm64({ size, emptyArrays = [] }: Aggregate, leaves: readonly Leaf[]): Passing {
  const data = leaves.filter(({ reserved }) => !reserved);
  // No struct of C is all gap, so reserved fields that stand alone are members.
  const counted = data.length ? data : leaves;
  const [first] = counted;
  if (!first?.word || !counted.every((leaf) => isFloat(leaf) && leaf.word === first.word)) return AS_BYTES;
  if (counted.length < leaves.length) return { refused: "floats beside a reserved field" };
  const count = size / first.size;
  const isGapless = new Set(counted.map(({ offset }) => offset)).size === count;
  if (count > 4 || !isGapless) return AS_BYTES;
  // C then passes it as bytes, and Rust still as floats.
  if (emptyArrays.length)
    return { refused: "a small struct with an array of no elements, on which compilers disagree," };
  return { members: new Array<NumberType>(count).fill(first.word) };
}

/** How a machine passes a struct or a union by value, or why it is refused there. */
export function passingOf(aggregate: Aggregate, { arch, platform }: Machine): Passing {
  const { align, leaves } = aggregate;
  if (arch !== "x64" && arch !== "arm64") return { refused: `on ${arch}, a struct` };
  if (align > 8) return { refused: "a struct that is aligned to more than 8" };
  // Windows goes by the size alone.
  if (!leaves || (arch === "x64" && platform === "win32")) return AS_BYTES;
  if (leaves.some(({ word }) => !word))
    return { refused: "a small struct with an f16, a 128-bit integer or an aligned blob" };
  return (arch === "x64" ? systemV : arm64)(aggregate, leaves);
}
