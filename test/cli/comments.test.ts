import { describe, expect, test } from "vitest";
import { CommentedSource, commentText } from "../../src/cli/c/comments.js";
import { docComment } from "../../src/cli/module/doc-comment.js";

/** The comments on each of the one-letter names in a source. */
function commentsIn(source: string) {
  const commented = new CommentedSource(source);
  const found = source.split(/\r\n?|\n/).flatMap((line, index) =>
    Array.from(line.matchAll(/\b[A-Z]\b/g), ([name]) => [
      name,
      commented
        .commentsOn(name, index + 1)
        .map(commentText)
        .join("|"),
    ]),
  );
  return Object.fromEntries(found);
}

test.each([
  ["above", "/* a */\nint A(void);\n/* b */\nint B(void);\nint C(void);", { A: "a", B: "b", C: "" }],
  ["above a result on its own line", "/* a */\nextern int\nA(int x,\n int y);", { A: "a" }],
  ["below", "int A(void);\n/* a */\n\nint B OF((int x,\n int y));\n/* b */\n\nint C;", { A: "a", B: "b", C: "" }],
  ["apart", "/* licence */\n\nint A;\n\n/* section */\n\nint B;", { A: "", B: "" }],
  ["beside", "struct s {\n int A; /* a */\n int B;\n int C; // c\n};", { A: "a", B: "", C: "c" }],
  ["beside, over two lines", "int A; // a\n       // more\n// b\nint B;", { A: "a\nmore", B: "b" }],
  ["among enumerators", "enum { /** a */ A, B = f(1, 2), /**< b */ C /* c */ };", { A: "a", B: "b", C: "c" }],
  ["before a comma", "enum {\n A /* a */,\n B\n};", { A: "a", B: "" }],
  [
    "on macros",
    "/* heading */\n#define A 1 /* a */\n#define B \\\n 2 // b\n/* c */\n# define C (3)",
    { A: "a", B: "b", C: "c" },
  ],
  ["both above and beside", "/** a */\nint A; /* unit */", { A: "a|unit" }],
  ["above a typedef with a body", "/* a */\ntypedef struct {\n struct { int x; } y; /* y */\n} A;", { A: "a" }],
  ["above a function with a body", "/* a */\ninline int A(void) { return 1; }\nint B(void);", { A: "a", B: "" }],
  ["in a string", '#define A "/* no */"\n#define B "// no"', { A: "", B: "" }],
  ["in a file with CRLF", "/* a\r\n * more\r\n */\r\nint A;\r\n#define B 1 // b\r\n", { A: "a\nmore", B: "b" }],
])("a comment %s", (_, source, comments) => expect(commentsIn(source)).toEqual(comments));

test("a name that is not at its line has no comment", () => {
  expect(new CommentedSource("/* a */\nint a;").commentsOn("a", 40)).toEqual([]);
});

test.each([
  ["/**\n * One.\n *\n *     code\n */", "One.\n\n    code"],
  ["/*\n** One.\n** Two.\n*/", "One.\nTwo."],
  ["/*\n   One.\n     * item\n*/", "One.\n  * item"],
  ["/*!< One. */", "One."],
  ["/// One.\n/// Two.", "One.\nTwo."],
  ["/*********\n * ----- \n * One.\n *********/", "One."],
  ["/**/", ""],
])("the text of %j", (comment, text) => expect(commentText(comment)).toBe(text));

describe("a header's words stay text", () => {
  test.each([
    ["*/ throw 1; /*", "*\\/ throw 1; /*"],
    ["@ts-expect-error", "\\ts-expect-error"],
    ["@internal, by a@internal.example", "\\internal, by a\\internal.example"],
    ["@jsxImportSource x @__PURE__ @license", "\\jsxImportSource x \\__PURE__ \\license"],
    ["a\u2028b\u202ec\0d", "a b c d"],
    ["@brief Opens. @param[out] db by me@example.org @return 0", "Opens. @param db by me@example.org @return 0"],
  ])("%j", (words, text) => expect(docComment(words)).toEqual([`/** ${text} */`]));
});
