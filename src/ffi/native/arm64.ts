// Where koffi misplaces an argument on 64-bit ARM, and the way around it. What we do is right with a koffi that is mended, too.
import { MemoryError, type NumberType } from "../../internals.js";
import { type Aggregate, cannotPass, type MachineType, type Raw, widthOf } from "../machine.js";
import type { Members } from "./conventions.js";

/** Of each kind, for integers and for floats. */
const REGISTERS = 8;
const SLOT = 8;

/** One value that koffi is given. */
export interface Part {
  readonly type: MachineType;
  readonly members: Members;
  /** The number of the parameter that it comes from. */
  readonly index: number;
  /** Takes it from that parameter's value, where it is not the whole of that. */
  readonly cut?: (raw: Raw) => Raw;
}

function floatsIn({ type, members }: Part): number {
  return typeof type === "string" ? +type.startsWith("Float") : (members?.length ?? 0);
}

/** For each part that goes on the stack, how many registers of its kind it leaves unused. For the others, `undefined`. */
function spillsOf(parts: readonly Part[]): (number | undefined)[] {
  const free = { floats: REGISTERS, integers: REGISTERS };
  return parts.map((part) => {
    const { type } = part;
    // Above 16 bytes, a struct is passed as an address.
    const integers = typeof type === "object" && type.size > SLOT && type.size <= 2 * SLOT ? 2 : 1;
    const [kind, needed] = floatsIn(part) ? (["floats", floatsIn(part)] as const) : (["integers", integers] as const);
    const before = free[kind];
    free[kind] = Math.max(before - needed, 0);
    return needed > before ? before : undefined;
  });
}

/** A struct of floats as structs of one slot each, after zeros for the registers that it leaves unused. */
function inSlots({ type, members, index }: Part, unused: number): Part[] {
  const word = members![0]!;
  const filler: Part = { type: "Float64", members: undefined, index, cut: () => 0 };
  const slots = Array.from({ length: Math.ceil((type as Aggregate).size / SLOT) }, (_, slot): Part => ({
    type: { size: SLOT, align: widthOf(word), leaves: undefined },
    members: new Array<NumberType>(SLOT / widthOf(word)).fill(word),
    index,
    cut: (raw) => (raw as Uint8Array).subarray(slot * SLOT, (slot + 1) * SLOT),
  }));
  return [...new Array<Part>(unused).fill(filler), ...slots];
}

/** On the stack, koffi gives a struct of floats one slot whatever its size, and the next argument overwrites the rest. */
export function arrangeCall(parts: readonly Part[], variadicFrom: number, platform: string, path: string): Part[] {
  const spills = spillsOf(parts);
  return parts.flatMap((part) => {
    const { type, members, index } = part;
    const [isStruct, unused, at] = [typeof type === "object", spills[index], `${path}.${index}`];
    // Apple packs the stack more tightly than koffi does for these.
    if (platform === "darwin" && isStruct && index >= variadicFrom)
      throw cannotPass("a struct among variable arguments", at);
    if (platform === "darwin" && unused !== undefined && members?.[0] === "Float32" && members.length % 2)
      throw cannotPass("a struct of one or three f32 that no longer fits in the registers", at);
    // Windows uses no float register for such a function, and may split a struct between a register and the stack.
    if (platform === "win32" && variadicFrom < Infinity && (isStruct || (index < variadicFrom && floatsIn(part))))
      throw cannotPass("a struct or a fixed float of a variadic function", at);
    return members && unused !== undefined ? inSlots(part, unused) : [part];
  });
}

/** koffi reads the stack of a callback one slot too low. */
export function requireRegisters(parts: readonly Part[], path: string): void {
  const index = spillsOf(parts).findIndex((unused) => unused !== undefined);
  if (index < 0) return;
  const detail = `on 64-bit ARM, koffi gives a callback only what fits in ${REGISTERS} registers for integers and pointers, and ${REGISTERS} for floats; leave out the parameters from this one on`;
  throw new MemoryError("invalid-layout", detail, `${path}.${index}`);
}
