// `const T *`: the address of a copy, unless C can reach the original.
import {
  type Address,
  argumentCodec,
  hasPointers,
  isRecord,
  Pointee,
  type PointerRules,
  Staged,
} from "../../internals.js";
import { fixedFactor } from "../counts.js";
import type { Frame } from "../frame.js";
import type { RefSpec } from "../specs.js";
import { handingOver, lending } from "./pointers.js";
import type { Accepted, Count, Sender } from "./sender.js";
import { sendPaddedText, sendText } from "./text.js";
import { acceptStaged } from "./values.js";

/** An object literal is no place, no `Ptr` and no list, and this is many times quicker to find out. */
const isLiteral = (value: unknown): boolean => isRecord(value) && Object.getPrototypeOf(value) === Object.prototype;

const sendAccepted = (_frame: Frame, accepted: unknown): Address => (accepted as Accepted)();

function acceptCopy(frame: Frame, staged: Staged, { stride, align, text }: Pointee): Accepted {
  // Text that fills its field has no NUL there, and gets one.
  const copy = acceptStaged(frame, staged, stride + (text ? staged.codec.size : 0), align);
  return () => copy().address;
}

/** `null`, a `Ptr` or a place. */
function acceptPointer(
  frame: Frame,
  spec: RefSpec,
  pointee: Pointee,
  value: unknown,
  count: Count,
  path: string,
): Accepted | undefined {
  if (!isRecord(value)) return value === null && spec.nullable ? () => 0 : undefined;
  const found = pointee.examine(value, count, path, frame.context.memory);
  if (found instanceof Staged) return acceptCopy(frame, found, pointee);
  if (found !== "reachable")
    return found && (() => frame.allocate(found.codec.size, pointee.align).copyPlace(found, path).address);
  const address = handingOver(frame, pointee.rules, value, count, path);
  return () => address;
}

function sendingTextRef(spec: RefSpec, pointee: Pointee, path: string): Sender<Address> {
  const sendString = fixedFactor(spec.count ?? "") ? sendPaddedText : sendText;
  function acceptOther(frame: Frame, value: unknown, count: Count): Accepted {
    if (ArrayBuffer.isView(value) && pointee.takes(value))
      return frame.arrays.lend(value, pointee, count, "text", path);
    const accepted = acceptPointer(frame, spec, pointee, value, count, path);
    if (!accepted) throw pointee.wrongText(value, path);
    return accepted;
  }
  return {
    accept: (frame, value, count) => (typeof value === "string" ? value : acceptOther(frame, value, count)),
    send: (frame, value, count) =>
      typeof value === "string" ? sendString(frame, pointee, value, count, path) : (value as Accepted)(),
  };
}

function sendingValueRef(spec: RefSpec, pointee: Pointee, path: string): Sender<Address> {
  const { stride, align } = pointee;
  // A struct with a tail has a layout for each length.
  const one = spec.codec.restriction ? undefined : argumentCodec(spec.codec, path);

  function acceptAny(frame: Frame, value: unknown, count: Count): Accepted {
    const isView = ArrayBuffer.isView(value);
    const pointer = isView || isLiteral(value) ? undefined : acceptPointer(frame, spec, pointee, value, count, path);
    if (pointer) return pointer;
    if (isView && !pointee.isOneValue(value) && pointee.takes(value))
      return lending(frame, pointee, value, count, path);
    const whole = pointee.layoutOf(value, count, path);
    if (hasPointers(whole)) return acceptCopy(frame, Staged.value(whole, value, path, frame.context.memory), pointee);
    // An empty list becomes one element of zeros.
    if (whole.size === 0) return () => frame.allocate(stride, align).write(whole, value, path).clear().address;
    return () => frame.allocate(whole.size, align).write(whole, value, path).address;
  }

  if (!one?.size || spec.count !== undefined) return { accept: acceptAny, send: sendAccepted };
  if (hasPointers(one)) {
    return {
      accept: (frame, value) =>
        isLiteral(value)
          ? acceptCopy(frame, Staged.value(one, value, path, frame.context.memory), pointee)
          : acceptAny(frame, value, undefined),
      send: sendAccepted,
    };
  }
  // One value with no pointers has nothing to accept, and is written as it is sent.
  const { size } = one;
  return {
    accept: (frame, value) =>
      typeof value === "number" || isLiteral(value) ? value : acceptAny(frame, value, undefined),
    send: (frame, value) =>
      typeof value === "function" ? (value as Accepted)() : frame.allocate(size, align).write(one, value, path).address,
  };
}

export function sendingRef(spec: RefSpec, rules: PointerRules, path: string): Sender<Address> {
  const pointee = new Pointee(rules);
  return (pointee.text ? sendingTextRef : sendingValueRef)(spec, pointee, path);
}
