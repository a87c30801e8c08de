// The declarations of ledger.c. Each of its functions has many, one for each way to pass the same addresses.
import { type Abi, cstring, i32, struct, u32, unit } from "maybe-uninit";
import { borrowed, func, inOut, kept, out, owned, ref, resource } from "maybe-uninit/ffi";

export const KINDS = ["handle", "pointer", "struct"] as const;
export type Kind = (typeof KINDS)[number];

/** How an object is passed: as itself, or as a pointer into it. */
export type Form = Kind | "inside";

/** The second argument of a call. */
export type GiftForm = "nothing" | "text" | "copy" | "place" | "array" | "hook" | Form | `owned ${Kind}`;

/** What decides a declaration. */
export interface Shape {
  action: "use" | "take" | "make" | "make_out" | "construct";
  subject: Form | "nothing";
  gift: GiftForm;
  keeps: boolean;
  /** The kind of a new object, or what `use` gives. */
  gives: Kind | "part" | "label" | "nothing";
  throws: boolean;
}

const NOTE = ["ticket", "subject", "giftType", "gift", "keeps", "made", "madeKind", "fails", "givesPart"];

/** As ledger.c numbers them. */
export const giftTypeOf = (form: GiftForm) =>
  ({ nothing: 0, text: 1, copy: 2, place: 2, hook: 3, array: 6 })[form] ?? (form.startsWith("owned") ? 5 : 4);

export function declarationsFor(abi: Abi) {
  const Thing = struct({ id: u32, label: cstring(12) });
  const Note = struct(Object.fromEntries(NOTE.map((name) => [name, u32])));
  const Hook = func([u32], unit);
  const resources = {
    handle: resource(abi.handle("thing"), { drop: "drop_handle" }),
    pointer: resource(abi.pointer(Thing), { drop: "drop_pointer", indirect: true }),
    struct: resource(Thing, { drop: "drop_struct" }),
  };
  const forms = {
    ...resources,
    ...Object.fromEntries(KINDS.map((kind) => [`owned ${kind}`, owned(resources[kind])])),
    nothing: borrowed(resources.handle, { nullable: true }),
    inside: abi.voidPointer(),
    text: ref(cstring()),
    copy: ref(u32),
    place: abi.pointer(u32),
    array: abi.pointer(u32),
    hook: Hook,
  };

  function signatureOf({ action, subject, gift, keeps, gives, throws }: Shape, symbol: string) {
    const by = { use: "0", make: "return" }[action] ?? "4";
    const parameters = [
      forms[action === "take" ? `owned ${subject}` : subject],
      keeps ? kept(forms[gift], { by }) : forms[gift],
      ref(Note),
      Hook,
    ];
    const inside = (given) => (subject === "nothing" ? given : kept(given, { by: "0" }));
    if (gives === "nothing") return func(parameters, unit, { symbol });
    if (gives === "part") return func(parameters, inside(resources.handle), { symbol });
    if (gives === "label") return func(parameters, inside(abi.pointer(cstring())), { symbol });
    if (action === "use") return func(parameters, resources[gives], { symbol });
    const options = throws ? { symbol, throws } : { symbol };
    if (action === "make") return func(parameters, inside(owned(resources[gives], { nullable: !throws })), options);
    return func([...parameters, out(inside(owned(resources[gives])))], i32, { ...options, ok: (code) => code === 0 });
  }

  const byKind = (declare) => Object.fromEntries(KINDS.map((kind) => [kind, declare(resources[kind], kind)]));
  return {
    Hook,
    signatureOf,
    destructors: byKind((R, kind) =>
      func([kind === "pointer" ? inOut(owned(R, { nullable: true })) : R], unit, { symbol: `drop_${kind}` }),
    ),
    handTo: byKind((R) => func([func([owned(R)], unit), u32, u32], unit, { symbol: "hand_to" })),
    askFor: byKind((R) => func([func([], owned(R)), u32], unit, { symbol: "ask_for" })),
    books: {
      first_complaint: func([], ref(cstring(), { nullable: true })),
      is_in_destructor: func([], u32),
      is_alive: func([u32], u32),
      block_count: func([], u32),
      start_over: func([], unit),
    },
  };
}
