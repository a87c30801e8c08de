// tsd compares types strictly: `any` in place of one of these fails.
import * as m from "maybe-uninit";
import { expectAssignable, expectNotAssignable, expectType } from "tsd";

declare function valueOf<T extends m.Layout>(layout: T): m.Value<T>;

expectType<number>(valueOf(m.u32));
expectType<bigint>(valueOf(m.i128));
expectType<boolean>(valueOf(m.bool));
expectType<string>(valueOf(m.char));
expectType<undefined>(valueOf(m.unit));
expectType<bigint>(valueOf(m.bigEndian(m.nonZero(m.u64))));
expectType<number>(valueOf(m.refine(m.u8, (n) => n < 9, "small")));
expectType<"Red" | "Green">(valueOf(m.enumOf(m.u8, { Red: 0, Green: 1 })));
expectType<{ a: number; b: boolean[] }>(valueOf(m.struct({ a: m.f32, b: m.array(m.bool, 2) })));
expectType<[number, string]>(valueOf(m.tuple(m.u8, m.cstring(4))));
expectType<m.Uninit<typeof m.u8>>(valueOf(m.maybeUninit(m.u8)));
expectType<Date>(valueOf(m.boxed<Date>()));
expectType<number | null>(valueOf(m.option(m.u8)));
expectType<{ tag: "A"; value: number } | { tag: "B"; value: undefined }>(
  valueOf(m.variants(m.u8, { A: m.u8, B: m.unit })),
);
expectType<{ a: number; b: number }>(valueOf(m.bitfields(m.u8, { a: 3, b: 1 })));
expectType<number[]>(valueOf(m.aligned(m.array(m.f32, 3), 16)));
expectType<number>(valueOf(m.wasm32.usize));
expectType<bigint>(valueOf(m.x86_64.long));
expectType<number>(valueOf(m.win64.long));
expectType<unknown>(valueOf(m.boxed()));

const Point = m.struct({ x: m.f32, y: m.f32 });
const full = m.init(Point, { x: 1, y: 2 });
declare const name: string;
expectType<m.Partial<typeof Point, "x">>(m.uninit(Point).write("x", 1));
expectType<[number, m.Partial<typeof Point, "y">]>(full.take("x"));
expectType<m.Uninit<typeof Point>>(full.drop());
expectType<unknown>(full.read(name));
expectType<[{ x: number; y: number }, number]>(m.arrayAssumeInit([full, full.at("x")]));
expectType<{ x: number; y: number } | undefined>(m.arrayVec(Point, 1).pop());
expectType<m.Ptr<typeof m.f32>>(m.ptrTo(full).field("y"));
expectType<m.Init<typeof Point> | undefined>(m.outParam(m.uninit(Point), () => true));

expectAssignable<m.Layout<number>>(m.u8);
expectNotAssignable<typeof m.u8>(m.u16);
expectNotAssignable<typeof m.u8>(m.nonZero(m.u8));
expectNotAssignable<m.Layout>({ ...m.u8 });
