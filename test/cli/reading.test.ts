// The stages that read clang's outputs, on short texts in those formats.
import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { findDefinitions } from "../../src/cli/c/definitions.js";
import { findDeclarators } from "../../src/cli/c/file-scope.js";
import { gccDifferences } from "../../src/cli/c/gcc-differences.js";
import { readMetadata } from "../../src/cli/c/metadata.js";
import { firstIncludedFile, readPreprocessed, tokensOf } from "../../src/cli/c/preprocessed.js";
import { askingThrough, probe, spellingsOf } from "../../src/cli/c/probes.js";
import { select, wantedBy } from "../../src/cli/c/select.js";
import { readTarget } from "../../src/cli/c/target.js";
import { isNamed } from "../../src/cli/c/types.js";

const PREPROCESSED = String.raw`# 1 "<stdin>"
# 1 "<built-in>" 1
#define __STDC__ 1
# 1 "<stdin>" 2
# 1 "/my api/main.h" 1
# 1 "/my api/base.h" 1 3
#define BASE 1
typedef struct { int größe[2][3]; } grid;
struct unused { int a; };
enum mode { ALL = 4294967295 };
# 2 "/my api/main.h" 2
# 1 "grammar.y"
typedef struct node { struct node *next; unsigned on : 3; union { const grid g; struct { int a; } *p; }; int unused[]; } node;
static const int LIMIT = 3;
#define OWN (BASE + 1)
#define CALL(x) x
#define EMPTY 
#define OPEN {
#define OPENS OPEN
#define BRACE '{'
#define WHEN __TIME__
#define GONE 1
#undef GONE
# 2 "<stdin>" 2
`;

const IR = String.raw`
!1 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!2 = !DIBasicType(name: "unsigned int", size: 32, encoding: DW_ATE_unsigned)
!3 = !DIDerivedType(tag: DW_TAG_typedef, name: "node", line: 1, baseType: !4)
!4 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "node", line: 1, size: 320, elements: !5)
!5 = !{!6, !8, !9, !12}
!6 = !DIDerivedType(tag: DW_TAG_member, name: "next", scope: !4, baseType: !7, size: 64)
!7 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !4, size: 64)
!8 = !DIDerivedType(tag: DW_TAG_member, name: "on", scope: !4, baseType: !2, size: 3, offset: 64, flags: DIFlagBitField, extraData: i64 64)
!9 = !DIDerivedType(tag: DW_TAG_member, scope: !4, baseType: !10, size: 192, offset: 128)
!10 = distinct !DICompositeType(tag: DW_TAG_union_type, scope: !4, line: 1, size: 192, elements: !11)
!11 = !{!16, !40}
!12 = !DIDerivedType(tag: DW_TAG_member, name: "unused", scope: !4, baseType: !13, offset: 320)
!13 = !DICompositeType(tag: DW_TAG_array_type, baseType: !1, elements: !14)
!14 = !{!15}
!15 = !DISubrange(count: -1)
!16 = !DIDerivedType(tag: DW_TAG_member, name: "g", scope: !10, baseType: !17, size: 192)
!17 = !DIDerivedType(tag: DW_TAG_const_type, baseType: !18)
!18 = !DIDerivedType(tag: DW_TAG_typedef, name: "grid", line: 2, baseType: !19)
!19 = distinct !DICompositeType(tag: DW_TAG_structure_type, line: 2, size: 192, elements: !20)
!20 = !{!21}
!21 = !DIDerivedType(tag: DW_TAG_member, name: "gr\C3\B6\C3\9Fe", scope: !19, baseType: !22, size: 192)
!22 = !DICompositeType(tag: DW_TAG_array_type, baseType: !1, size: 192, elements: !23)
!23 = !{!24, !25}
!24 = !DISubrange(count: 2)
!25 = !DISubrange(count: 3)
!26 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "unused", line: 3, size: 32, elements: !27)
!27 = !{!28}
!28 = !DIDerivedType(tag: DW_TAG_member, name: "a", baseType: !1, size: 32)
!29 = !DICompositeType(tag: DW_TAG_enumeration_type, name: "mode", line: 4, baseType: !2, size: 32, elements: !30)
!30 = !{!31}
!31 = !DIEnumerator(name: "ALL", value: -1)
!32 = distinct !DIGlobalVariable(name: "LIMIT", line: 2, type: !1, isLocal: true, isDefinition: true)
!33 = distinct !DISubprogram(name: "f", line: 9)
!34 = distinct !DICompositeType(tag: DW_TAG_structure_type, name: "local", scope: !33, line: 9, size: 32, elements: !27)
!35 = !DICompositeType(tag: DW_TAG_structure_type, name: "hidden", line: 9, flags: DIFlagFwdDecl)
!40 = !DIDerivedType(tag: DW_TAG_member, name: "p", scope: !10, baseType: !41, size: 64)
!41 = !DIDerivedType(tag: DW_TAG_pointer_type, baseType: !42, size: 64)
!42 = distinct !DICompositeType(tag: DW_TAG_structure_type, scope: !10, line: 1, size: 32, elements: !27)
`;

const unit = readMetadata(IR);
const preprocessed = readPreprocessed(PREPROCESSED, new Set([firstIncludedFile(PREPROCESSED)]));

describe("the metadata", () => {
  const [node, grid] = unit.types;

  test("has the defined types outside functions, and a typedef that only names a struct is that struct", () => {
    expect(unit.types.map(({ kind, spelling }) => `${kind}: ${spelling}`)).toEqual([
      "struct: node",
      "struct: grid",
      "struct: struct unused",
      "enum: enum mode",
    ]);
  });

  test("gives members their bits, and lets a struct point to itself", () => {
    expect(node.members).toMatchObject([
      { name: "next", bitOffset: 0, bitSize: 64, isBitField: false },
      { name: "on", bitOffset: 64, bitSize: 3, isBitField: true, type: { encoding: "unsigned" } },
      { name: undefined, bitOffset: 128, type: { kind: "union" } },
      { name: "unused", bitOffset: 320, bitSize: 0, type: { kind: "array", length: undefined } },
    ]);
    expect(node.members[0].type.target).toBe(node);
  });

  test("decodes names, nests dimensions, and reads an enumerator by its type's sign", () => {
    expect(grid.members).toMatchObject([{ name: "größe", type: { length: 2, element: { length: 3 } } }]);
    expect(unit.enums[0].constants).toEqual([{ name: "ALL", value: 2 ** 32 - 1 }]);
  });
});

test("the code gives the definitions that the metadata may lack", () => {
  const code = `struct used *f(void); struct __attribute__((aligned(8))) outer {
    union inner { int a; }; enum { A = 1, B, }; enum wide : long { C }; struct { int b; } c; };`;
  const { tags, enumerators } = findDefinitions(tokensOf(code));
  expect(Object.fromEntries(tags)).toEqual({ outer: "struct", inner: "union", wide: "enum" });
  expect([...enumerators.keys()]).toEqual(["A", "B", "C"]);
});

test("the code gives the functions and the variables", () => {
  const tokens = tokensOf(`
    typedef int (*handler)(int), count(void);
    struct tag { int member; }; struct forward; enum { A = (1) };
    extern int plain(int), *second(void) __attribute__((nonnull(1))) __asm__("other");
    void (*returns_one(int, void (*)(int)))(int);
    extern long (wrapped) (void);
    static inline int body(void) { int local; return 1; }
    void (*hook)(void); extern const char name[];
    static const struct tag value = { 1 }, *other = f(1, 2);
    _Static_assert(1, "");`);
  const names = findDeclarators(tokens).map(({ index, isFunction }) => tokens[index] + (isFunction ? "()" : ""));
  expect(names.join(" ")).toBe("plain() second() returns_one() wrapped() body() hook name value other");
});

const selected = (...only: RegExp[]) => select(unit, preprocessed, wantedBy(only), { functions: [], leftOut: [] });

describe("the selection", () => {
  function chosen(...only: RegExp[]) {
    const { reached, enumerators, candidates } = selected(...only);
    return [[...reached].filter(isNamed).map(({ name }) => name), enumerators.map(({ name }) => name), candidates];
  }

  test("is the named header's own, under #line too, without the macros that are unsafe to try", () => {
    expect(firstIncludedFile(PREPROCESSED)).toBe(resolve("/my api/main.h"));
    expect(chosen()).toEqual([["node", "grid"], [], ["LIMIT", "OWN", "BRACE"]]);
  });

  test("says why it leaves a macro out, unless that is empty", () => {
    expect(selected().leftOut.map(({ name, reason }) => `${name}: ${reason}`)).toEqual([
      "CALL: it takes arguments",
      ...["OPEN", "OPENS", "WHEN"].map((name) => `${name}: it is no number, string or fixed address`),
    ]);
  });

  test("with patterns, is what they match in any header, and what that holds", () => {
    expect(chosen(/^node$/)).toEqual([["node", "grid"], [], []]);
    expect(chosen(/mode/, /BASE|STDC/)).toEqual([["mode"], ["ALL"], ["BASE"]]);
  });
});

describe("the probes", () => {
  test("reach a type without a name through one that has a name", () => {
    const { reached } = selected(/^node$/);
    expect([...spellingsOf(reached).values()].sort()).toEqual([
      "__typeof__((*(node *)0).p[0])",
      "grid",
      "int",
      "node",
      "unsigned int",
    ]);
  });

  const ANSWERS = [[1, "i32 -7"], undefined, [0, "i32 -1"], [0, "i64 -1"], [2, "i64 4609434218613702656"]];
  const stdout = ANSWERS.flatMap((answer, index) =>
    answer
      ? [
          `@__probe_${index}_0 = constant i32 ${answer[0]}`,
          `@__probe_${index}_1 = dso_local constant ${answer[1]}, align 4`,
        ]
      : [],
  ).join("\n");

  test("drop those that do not compile, and read the rest by their types", async () => {
    const compile = async (_, source: string) =>
      source.includes("(TEXT)")
        ? { ok: false, stdout: "", stderr: "<probe>:2:30: error: invalid operands" }
        : { ok: true, stdout, stderr: "" };
    const { constants } = await probe(
      askingThrough(compile, new Map()),
      ["INT", "TEXT", "UINT", "WIDE", "REAL"],
      new Set(),
      8,
    );
    expect(Object.fromEntries(constants.map(({ name, value }) => [name, value]))).toEqual({
      INT: -7,
      UINT: 2 ** 32 - 1,
      WIDE: 2n ** 64n - 1n,
      REAL: 1.5,
    });
  });

  test("end at an error that is no probe's", async () => {
    const compile = async () => ({ ok: false, stdout: "", stderr: "a.h:1:1: error: broken" });
    await expect(probe(askingThrough(compile, new Map()), ["A"], new Set(), 8)).rejects.toThrow(
      "a.h:1:1: error: broken",
    );
  });
});

describe("the target", () => {
  function targetWith(macros: Record<string, unknown>) {
    const all = { __clang__: 1, __BYTE_ORDER__: "__ORDER_LITTLE_ENDIAN__", __SIZEOF_POINTER__: 8, ...macros };
    return readTarget(
      "triple",
      Object.entries(all)
        .map(([name, value]) => `#define ${name} ${value}\n`)
        .join(""),
    );
  }

  test("follows from the predefined macros", () => {
    expect(targetWith({ __wasm__: 1, __SIZEOF_POINTER__: 4 })).toMatchObject({ abi: "wasm32", isMinGw: false });
    expect(targetWith({ _WIN64: 1, __MINGW32__: 1 })).toMatchObject({ abi: "win64", isMinGw: true });
  });

  test("is refused if it is big-endian, or has small pointers", () => {
    expect(() => targetWith({ __BYTE_ORDER__: "__ORDER_BIG_ENDIAN__" })).toThrow("triple is big-endian");
    expect(() => targetWith({ __SIZEOF_POINTER__: 2 })).toThrow("pointers of 2 bytes");
  });
});

test("where gcc is known to differ from clang, there is a warning", () => {
  const [node] = unit.types;
  function warnings(isMinGw: boolean, word: string, record) {
    const words = new Set([word]);
    return gccDifferences({ isMinGw }, { words, ownWords: words }, new Set([record]), new Map()).join();
  }
  expect([warnings(false, "packed", node), warnings(true, "int", node)]).toEqual(["", ""]);
  expect(warnings(true, "__packed__", node)).toMatch(/^node: .* under the attribute packed/);
  expect(warnings(true, "int", { ...node, kind: "union", name: undefined })).toMatch(/^the union of on: .* in a union/);
  expect(warnings(false, "scalar_storage_order", node)).toContain("use scalar_storage_order");
});
