// Turns the JSON on standard input into YAML. The caller allocates libyaml's emitter and its document, and C constructs
// them there. This wrote the module:
//
//   npx maybe-uninit import yaml.h --target x86_64-linux-gnu --functions --notes yaml.notes.json --no-comments \
//     --only '^yaml_(emitter_(initialize|set_output|dump)|document_(initialize|add_.*|append_.*))$' -o yaml.generated.ts
import { json } from "node:stream/consumers";
import koffi from "koffi";
import { nativeLibrary } from "maybe-uninit/ffi";
import * as yaml from "./yaml.generated.js";

const c = nativeLibrary(koffi, "libyaml-0.so.2").bind(yaml.functions);

// There is no other way to get a document, so a program that forgets this call does not compile.
using document = c.yaml_document_initialize(null, null, null, 1, 1);

/** Gives the number of the new node. The first is the root. */
function add(value: unknown): number {
  if (Array.isArray(value)) {
    const list = c.yaml_document_add_sequence(document, null, yaml.YAML_BLOCK_SEQUENCE_STYLE);
    for (const item of value) c.yaml_document_append_sequence_item(document, list, add(item));
    return list;
  }
  if (typeof value === "object" && value) {
    const map = c.yaml_document_add_mapping(document, null, yaml.YAML_BLOCK_MAPPING_STYLE);
    for (const [key, item] of Object.entries(value))
      c.yaml_document_append_mapping_pair(document, map, add(key), add(item));
    return map;
  }
  const text = Buffer.from(String(value));
  const style = typeof value === "string" ? yaml.YAML_DOUBLE_QUOTED_SCALAR_STYLE : yaml.YAML_PLAIN_SCALAR_STYLE;
  return c.yaml_document_add_scalar(document, null, text, text.length, style);
}

function print(_data: unknown, text: string): number {
  process.stdout.write(text);
  return 1;
}

add(await json(process.stdin));
using emitter = c.yaml_emitter_initialize();
// libyaml calls this function later, so the emitter holds it.
c.yaml_emitter_set_output(emitter, print, null);
// This takes the document over, so `using` has nothing left to do for it.
if (!c.yaml_emitter_dump(emitter, document)) throw new Error(emitter.place.read("problem")?.read());
