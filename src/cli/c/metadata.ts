// Clang's debug metadata is the one output that has every offset right, under `packed` and for bit-fields too.
import { isAbsolute } from "node:path";
import { type MetadataNode, parseMetadata } from "./metadata-nodes.js";
import {
  type Basic,
  basicOf,
  type CRecord,
  type CType,
  type Enum,
  integerValue,
  isNamed,
  isRecord,
  type Location,
  type Member,
  type Named,
  type Opaque,
} from "./types.js";

export const METADATA_FLAGS = [
  "-g",
  "-gdwarf-5",
  "-fstandalone-debug",
  "-fno-eliminate-unused-debug-types",
  "-fkeep-static-consts",
];

/** What a translation unit declares outside its functions. */
export interface Unit {
  readonly types: readonly Named[];
  readonly enums: readonly Enum[];
  readonly variables: ReadonlyMap<string, CType>;
}

const OPAQUE: Opaque = { kind: "opaque" };

const ENCODINGS: Readonly<Record<string, Basic["encoding"]>> = {
  DW_ATE_signed: "signed",
  DW_ATE_signed_char: "signed",
  DW_ATE_unsigned: "unsigned",
  DW_ATE_unsigned_char: "unsigned",
  DW_ATE_UTF: "unsigned",
  DW_ATE_boolean: "bool",
  DW_ATE_float: "float",
};

const KEYWORDS: Readonly<Record<string, "struct" | "union" | "enum">> = {
  DW_TAG_structure_type: "struct",
  DW_TAG_union_type: "union",
  DW_TAG_enumeration_type: "enum",
};

const FLOATS_BY_SIZE: Readonly<Record<number, string>> = { 2: "_Float16", 4: "float", 8: "double" };

function readBasic(node: MetadataNode): CType {
  const [name = "", size] = [node.name, node.number("size") / 8];
  // C defines a complex number as an array of two.
  if (node.raw("encoding") === "DW_ATE_complex_float") {
    const spelling = FLOATS_BY_SIZE[size / 2] ?? "long double";
    return {
      kind: "array",
      length: 2,
      isComplex: true,
      element: { kind: "basic", spelling, encoding: "float", size: size / 2 },
    };
  }
  // Only newer versions of clang give the width, so all of them get that of the storage.
  if (name.includes("_BitInt")) return { kind: "basic", spelling: `_BitInt(${size * 8})`, encoding: "other", size };
  const encoding = name === "__bf16" ? "other" : (ENCODINGS[node.raw("encoding")] ?? "other");
  return { kind: "basic", spelling: name, encoding, size };
}

function isInFunction(node: MetadataNode): boolean {
  const scope = node.node("scope");
  return scope !== undefined && (/^DI(Subprogram|LexicalBlock)/.test(scope.kind) || isInFunction(scope));
}

function locationOf(node: MetadataNode): Location | undefined {
  const [directory, name] = ["directory", "filename"].map((key) => node.node("file")?.text(key));
  if (!name) return undefined;
  return {
    file: isAbsolute(name) || !directory ? name : `${directory.replace(/\/$/, "")}/${name}`,
    line: node.number("line"),
  };
}

/** Whether a type is `const`, itself or through a typedef or its elements. */
function isConst(node: MetadataNode | undefined): boolean {
  const tag = node?.raw("tag") ?? "";
  if (tag === "DW_TAG_const_type") return true;
  return /^DW_TAG_(typedef|(volatile|restrict|array)_type)$/.test(tag) && isConst(node!.node("baseType"));
}

/** A missing parameter stands for any number of them. */
function obstacleIn(parameters: readonly (MetadataNode | undefined)[], type: MetadataNode): string | undefined {
  if (parameters.length === 1 && !parameters[0]) return "its declaration does not list all its parameters";
  if (parameters.includes(undefined)) return "it is variadic; declare each use with func() and variadicFrom";
  return type.raw("cc") ? "it has a calling convention of its own" : undefined;
}

export function readMetadata(ir: string): Unit {
  const nodes = parseMetadata(ir).filter((node) => !isInFunction(node));
  const types = new Map<MetadataNode, CType>();
  // A typedef may be repeated, and each repeat has a node.
  const typedefs = new Map<string, CType>();
  // Members are read last, so that a struct exists before a pointer inside it leads back to it.
  const unread: [MetadataNode, Member[]][] = [];

  function typeOf(node: MetadataNode | undefined): CType {
    if (!node) return OPAQUE;
    if (!types.has(node)) types.set(node, read(node));
    return types.get(node)!;
  }

  const baseOf = (node: MetadataNode): CType => typeOf(node.node("baseType"));

  function read(node: MetadataNode): CType {
    const tag = node.raw("tag");
    const keyword = KEYWORDS[tag];
    if (node.kind === "DIBasicType") return readBasic(node);
    if (node.kind === "DISubroutineType") return readFunction(node);
    if (node.raw("flags").includes("DIFlagFwdDecl")) return { kind: "opaque", tag: node.name };
    if (keyword) return readTagged(node, keyword);
    if (tag === "DW_TAG_typedef") return readTypedef(node, node.name!);
    if (tag === "DW_TAG_array_type") return readArray(node);
    if (tag === "DW_TAG_pointer_type")
      return {
        kind: "pointer",
        size: node.number("size") / 8,
        target: baseOf(node),
        isConst: isConst(node.node("baseType")),
      };
    if (tag === "DW_TAG_atomic_type") return { kind: "adjusted", inner: baseOf(node) };
    // A qualifier changes no layout.
    return baseOf(node);
  }

  function readFunction(node: MetadataNode): Opaque {
    const [result, ...parameters] = node.entries("types");
    const obstacle = obstacleIn(parameters, node);
    return { kind: "opaque", signature: { result: typeOf(result), parameters: parameters.map(typeOf), obstacle } };
  }

  function readTagged(node: MetadataNode, kind: "struct" | "union" | "enum"): CRecord | Enum {
    const { name } = node;
    const origin = { tag: name, location: locationOf(node) };
    // A struct that the compiler declares by itself, as for `va_list`, has no line and no tag that C code can use.
    const spelling = name !== undefined && node.number("line") > 0 ? `${kind} ${name}` : undefined;
    if (kind === "enum") {
      const inner = baseOf(node);
      const signed = basicOf(inner)?.encoding === "signed";
      const constants = node.list("elements").map((element) => ({
        name: element.name!,
        value: integerValue(BigInt(element.raw("value")), node.number("size"), signed),
      }));
      return { kind, name, spelling, ...origin, inner, constants };
    }
    const members: Member[] = [];
    unread.push([node, members]);
    return { kind, name, spelling, ...origin, size: node.number("size") / 8, members };
  }

  function readTypedef(node: MetadataNode, name: string): CType {
    const inner = baseOf(node);
    const isTagged = isRecord(inner) || inner.kind === "enum";
    // `struct T` keeps its own alignment where an attribute gives the typedef `T` another.
    const namesIt = isTagged && (inner.name === undefined || (inner.name === name && !node.raw("align")));
    if (!typedefs.has(name)) {
      // A tag's comment stands at its definition.
      const location = namesIt && inner.name ? inner.location : locationOf(node);
      const naming = { name, spelling: name, location };
      typedefs.set(name, namesIt ? Object.assign(inner, naming) : { kind: "typedef", ...naming, inner });
    }
    return typedefs.get(name)!;
  }

  function readArray(node: MetadataNode): CType {
    const array = node.list("elements").reduceRight((element: CType, range): CType => {
      const count = range.raw("count");
      return { kind: "array", element, length: /^\d+$/.test(count) ? Number(count) : undefined };
    }, baseOf(node));
    if (!node.raw("flags").includes("DIFlagVector")) return array;
    const spelling = `char __attribute__((__vector_size__(${node.number("size") / 8})))`;
    return { kind: "adjusted", inner: array, spelling };
  }

  const readMember = (node: MetadataNode): Member => ({
    name: node.name,
    type: baseOf(node),
    bitOffset: node.number("offset"),
    bitSize: node.number("size"),
    isBitField: node.raw("flags").includes("DIFlagBitField"),
    location: locationOf(node),
  });

  const declarations = nodes.filter((node) => node.raw("tag") === "DW_TAG_typedef" || node.raw("tag") in KEYWORDS);
  const declared = [...new Set(declarations.map(typeOf))];
  const globals = nodes.filter((node) => node.kind === "DIGlobalVariable" && node.name);
  const variables = new Map(globals.map((node) => [node.name!, typeOf(node.node("type"))]));
  for (const [node, members] of unread) {
    const all = node.list("elements").filter((element) => element.raw("tag") === "DW_TAG_member");
    members.push(...all.map(readMember).filter(({ name, isBitField }) => name !== undefined || !isBitField));
  }
  return {
    types: declared.filter(isNamed),
    enums: declared.filter((type) => type.kind === "enum"),
    variables,
  };
}
