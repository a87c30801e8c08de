// One-line programs that get an object from C, or something else, and pass it on or use it. No object has ended or is held, so
// that whatever the run time refuses is a mistake that the types could have told.
import type { Random } from "../../support/random.js";

export const SCENE = `
const S = m.struct({ n: m.u32 }, { name: "s" }), Other = m.struct({ k: m.u8 }, { name: "other" });
const A = ffi.resource(m.wasm32.handle("a")), B = ffi.resource(m.wasm32.handle("b"));
const P = ffi.resource(m.wasm32.pointer(S)), O = ffi.resource(m.wasm32.pointer(Other)), C = ffi.resource(S);
const checked = { ok: (code: number) => code === 0, throws: true } as const;
const Hook = ffi.func([], m.unit), heap = lib.arena();
const holder = lib.bind({ make: ffi.func([], ffi.owned(B)) }).make;`.replaceAll("\n", " ");

const RESOURCES = ["A", "B", "P", "O", "C"];

export interface Probe {
  route: string;
  code: string;
  /** It hides nothing from the compiler, and so must compile if it runs. */
  isPlain: boolean;
}

interface Piece {
  code: string;
  isPlain: boolean;
}

const plain = (code: string): Piece => ({ code, isPlain: true });
const obscure = (code: string): Piece => ({ code, isPlain: false });
const bound = (symbol: string, parameters: string, result = "m.unit", options = "") =>
  `lib.bind({ ${symbol}: ffi.func([${parameters}], ${result}${options && `, ${options}`}) }).${symbol}`;

function declarationOf(random: Random, R: string): Piece {
  const wrap = random.pick(["ffi.owned", "ffi.borrowed"]);
  const simple = (R: string) =>
    random.pick([R, `${wrap}(${R})`, `ffi.owned(${R})`, `${wrap}(${R}, { nullable: true })`]);
  if (random.chance(70)) return plain(simple(R));
  return obscure(
    random.pick([
      `(flip() ? ${simple(R)} : ${simple(R)})`,
      `(flip() ? ${simple(R)} : ${simple(random.pick(RESOURCES))})`,
      `${wrap}(flip() ? ${R} : ${random.pick(RESOURCES)})`,
      `${wrap}(${R}, { nullable: flip() })`,
      `(flip() ? ffi.owned : ffi.borrowed)(${R})`,
      `(flip() ? ${simple(R)} : m.wasm32.voidPointer())`,
    ]),
  );
}

/** An expression that gives an object of `R`, or that may. */
function sourceOf(random: Random, R: string): Piece {
  if (R === "C")
    return random.pick([
      plain(`${bound("fill", "ffi.out(ffi.owned(C))", "m.i32", "checked")}()`),
      plain(`${bound("fill", "ffi.out(ffi.owned(C))", "m.i32")}()[1]`),
      plain(`${bound("make", "", "C")}()`),
    ]);
  const { code: D, isPlain } = declarationOf(random, R);
  const code = random.pick([
    `${bound("make", "", D)}()`,
    `${bound("make", "", D, "{ throws: true }")}()`,
    `${bound("fill", `ffi.out(${D})`, "m.i32", "checked")}()`,
    `${bound("fill", `ffi.out(${D})`, "m.i32")}()[1]`,
    `${bound("make", "B", `ffi.kept(${D}, { by: "0" })`)}(holder())`,
    `(await lib.bindAsync({ make: ffi.func([], ${D}) }).make())`,
  ]);
  // What may be NULL never is here, so that it runs though it should not compile.
  return { code, isPlain: isPlain && !D.includes("nullable") };
}

function valueOf(random: Random, R: string): Piece {
  const source = sourceOf(random, random.chance(80) ? R : random.pick(RESOURCES));
  if (random.chance(70)) return source;
  const H = R === "C" ? "P" : R;
  const wrap = random.pick(["ffi.owned", "ffi.borrowed"]);
  return random.pick([
    plain("null"),
    obscure(`(flip() ? ${source.code} : ${sourceOf(random, R).code})`),
    obscure(`${source.code}?.address`),
    obscure(`${source.code}?.place`),
    obscure(`heap.${random.pick(["zeroed", "uninit"])}(S)`),
    obscure(`${bound("none", "", `${wrap}(${H}, { nullable: true })`)}()`),
    obscure(`${bound("either", "", `${wrap}(${H}, { nullable: flip() })`)}()`),
    obscure(`${bound("either", "", `(flip() ? ${wrap}(${H}, { nullable: true }) : ${wrap}(${H}))`)}()`),
    obscure(`${bound("fail", `ffi.out(ffi.owned(${R}))`, "m.i32", "{ ok: checked.ok }")}()[1]`),
  ]);
}

function passing(random: Random, R: string): [route: string, Piece] {
  const [D, V] = [declarationOf(random, R), valueOf(random, R)];
  const both = (code: string): Piece => ({ code, isPlain: D.isPlain && V.isPlain });
  const [f, v] = [bound("f", D.code), V.code];
  const state = () => random.pick(["ffi.Owned", "ffi.Borrowed"]);
  const inner = random.pick(["R", "ffi.owned(R)", "ffi.borrowed(R, { nullable: true })"]);
  const other = declarationOf(random, R).code;
  const routes: Record<string, Piece> = {
    argument: both(`${f}(${v})`),
    "async argument": both(`await lib.bindAsync({ f: ffi.func([${D.code}], m.unit) }).f(${v})`),
    "kept argument": both(`${bound("f", `B, ffi.kept(${D.code}, { by: "0" })`)}(holder(), ${v})`),
    "callback's result": obscure(`const v = ${v}; ${bound("ask", `ffi.func([], ${D.code})`)}(() => v)`),
    "union of functions": obscure(`(flip() ? ${f} : ${bound("f", other)})(${v})`),
    "union of signatures": obscure(
      `lib.bind({ f: flip() ? ffi.func([${D.code}], m.unit) : ffi.func([${other}], m.unit) }).f(${v})`,
    ),
    "function as a value": obscure(`const g: (o: ${state()}<typeof ${R}>) => void = ${f}; g(${v})`),
    "annotated variable": obscure(`const o: ${state()}<typeof ${R}> = ${v}; ${f}(o)`),
    "generic layout": obscure(
      `(<T extends m.Layout>(R: ffi.Resource<T>, o: ${state()}<ffi.Resource<T>>) => ${bound("f", inner)}(o))(${R}, ${v})`,
    ),
    "generic object": obscure(
      `(<X extends ${state()}<typeof ${R}>${random.pick(["", " | null"])}>(o: X) => ${f}(o))(${v})`,
    ),
    "generic flag": obscure(
      `(<Owns extends boolean, Null extends boolean>(D: ffi.Ownership<typeof ${R}, Owns, Null>, o: ${state()}<typeof ${R}>${random.pick(["", " | null"])}) => ${bound("f", "D")}(o))(${D.code}, ${v})`,
    ),
    "generic declaration": obscure(
      `const d = ${D.code}, e = ${other}, v = ${v}; (<D extends typeof d | typeof e>(D: D) => ${bound("f", "D")}(v))(d)`,
    ),
    "mapped type": obscure(
      `const o: ${random.pick(["Readonly<$>", "Required<$>", 'Omit<$, "drop">', "Partial<$>"]).replace("$", `${state()}<typeof ${R}>`)} = ${v}; ${f}(o)`,
    ),
  };
  return random.pick(Object.entries(routes));
}

function using(random: Random, R: string): [route: string, Piece] {
  const use = random.pick(["drop()", "address", 'place.read("n").toFixed()']);
  const { code, isPlain } = valueOf(random, R);
  const D = declarationOf(random, R === "C" ? "P" : R).code;
  const routes: Record<string, Piece> = {
    use: { code: `const o = ${code}; o.${use}`, isPlain },
    "callback's parameter": obscure(`${bound("visit", `ffi.func([${D}], m.unit)`)}((o) => void o.${use})`),
    "generic result": obscure(
      `(<T extends m.Layout>(R: ffi.Resource<T>) => ${bound("make", "", random.pick(["R", "ffi.owned(R)"]))}())(${R === "C" ? "P" : R}).${use}`,
    ),
  };
  return random.pick(Object.entries(routes));
}

/** What C keeps must last, and must be written. */
function keeping(random: Random): [route: string, Piece] {
  const [what, values] = random.pick([
    ["ffi.ref(m.cstring())", ['"text"', 'heap.string("text")', "heap.uninit(m.cstring(4))", "new Uint8Array(1)"]],
    ["ffi.ref(S)", ["{ n: 1 }", "heap.zeroed(S)", "heap.uninit(S)"]],
    ["m.wasm32.pointer(m.u32)", ["heap.init(m.u32, 1)", "heap.uninit(m.u32)", "new Uint32Array(1)"]],
    ["m.wasm32.voidPointer()", ["heap.zeroed(S)", "heap.uninit(S)", "new Uint8Array(1)", "null"]],
    ["Hook", ["() => {}", "lib.callback(Hook, () => {})", "null"]],
  ] as const);
  const [held, unheld] = [`ffi.kept(${what}, { by: "0" })`, `ffi.kept(${what})`];
  const D = random.pick([
    plain(held),
    plain(unheld),
    ...[held, unheld].map((each) => obscure(`(flip() ? ${each} : ${random.pick([what, held])})`)),
  ]);
  return ["kept data", { ...D, code: `${bound("f", `B, ${D.code}`)}(holder(), ${random.pick<string>(values)})` }];
}

export function randomProbe(random: Random): Probe {
  const [route, piece] = random.pick([passing, passing, passing, passing, using, keeping])(
    random,
    random.pick(RESOURCES),
  );
  return { route, ...piece };
}
