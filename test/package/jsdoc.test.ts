// People meet the library in a hover. Each export says what it is, and each function and method what it throws, with an
// example. An example may use any export, and koffi, without an import.
import { readdirSync, readFileSync } from "node:fs";
import { configure } from "maybe-uninit";
import ts from "typescript";
import { afterEach, expect, test } from "vitest";
import { expectCompileErrors, runAnnotated } from "../support/annotated.js";
import { compileAll, NODE_OPTIONS } from "../support/compile.js";
import { ROOT } from "../support/examples.js";
import { checker, ENTRY_POINTS, exportsOf, membersOf } from "./exported.js";

/** These describe code that the user supplies. */
const SUPPLIED = ["Koffi", "NativeAccess", "WasmAllocator", "WasmLibraryOptions", "FuncOptions", "BoxedOptions"];

const exported = ENTRY_POINTS.flatMap(exportsOf);
const commentOf = (node: ts.Node) => ts.getJSDocCommentsAndTags(node).filter(ts.isJSDoc).at(-1);
const tagOf = (node: ts.Node, name: string) =>
  ts.getTextOfJSDocComment(commentOf(node)?.tags?.find(({ tagName }) => tagName.text === name)?.comment);

/** Where the comments of a function stand: on each overload, or on the name that has a function type. */
function signaturesOf(node: ts.Declaration): ts.Node[] {
  if (ts.isFunctionLike(node)) return ts.isGetAccessor(node) ? [] : [node];
  if (!ts.isVariableDeclaration(node) && !ts.isPropertySignature(node) && !ts.isPropertyDeclaration(node)) return [];
  const signatures = checker.getTypeAtLocation(node).getCallSignatures();
  return signatures.map(({ declaration }) => (signatures.length > 1 ? declaration : node));
}

/** Each declaration under its name. `Uninit`, `Partial` and `Init` share their methods, which count once. */
const declared = new Map<ts.Node, string>();
const functions = new Set<ts.Node>();
for (const { name, target } of exported) {
  const members = SUPPLIED.includes(name) ? [] : membersOf(target);
  for (const node of [...target.declarations, ...members]) {
    const label = members.includes(node) ? `${name}.${ts.getNameOfDeclaration(node).getText()}` : name;
    const signatures = signaturesOf(node);
    for (const signature of signatures) functions.add(signature);
    for (const each of signatures.length ? signatures : [node]) declared.set(each, label);
  }
}

function programAround(example: string) {
  const isUsed = (name: string) =>
    new RegExp(`(?<![.\\w])${name}\\b`).test(example) && !new RegExp(`(const|using) ${name}\\b`).test(example);
  const imports = ENTRY_POINTS.map((entry) => {
    const names = exportsOf(entry).map(({ name }) => name);
    return `import { ${names.filter(isUsed).join(", ")} } from "${entry}";`;
  });
  return [...imports, isUsed("koffi") ? 'import koffi from "koffi";' : "", example].join("\n");
}

const examples = Object.fromEntries(
  [...declared].flatMap(([node, name], index) => {
    const example = tagOf(node, "example");
    return example ? [[`${name}-${index}`, programAround(example)]] : [];
  }),
);
const errors = compileAll(examples, NODE_OPTIONS);

afterEach(() => configure({ codegen: true }));

test("every export says what it is", () => {
  const silent = exported.filter(({ target }) => !target.getDocumentationComment(checker).length);
  expect(silent.map(({ name }) => name)).toEqual([]);
});

test("every function and method says what it is for and what it throws, and has an example that uses it", () => {
  const names = [...functions].map((node) => declared.get(node));
  expect(names).toEqual(expect.arrayContaining(["sizeOf", "Uninit.write", "Abi.pointer", "func", "Library.bind"]));
  const isComplete = (node: ts.Node) =>
    commentOf(node)?.comment &&
    tagOf(node, "throws") &&
    tagOf(node, "example")?.includes(declared.get(node).split(".").at(-1));
  expect([...functions].filter((node) => !isComplete(node)).map((node) => declared.get(node))).toEqual([]);
});

test.each(Object.keys(examples))("the example of %s compiles and runs as its comments say", async (name) => {
  expectCompileErrors(examples[name], errors[name]);
  await runAnnotated(examples[name]);
});

test("the examples are in the declarations alone", () => {
  const holders = readdirSync(`${ROOT}dist`).filter((name) =>
    readFileSync(`${ROOT}dist/${name}`, "utf8").includes("@example"),
  );
  expect(holders).toEqual(["declarations.d.cts"]);
});
