import { readFileSync } from "node:fs";
import ts from "typescript";
import type { Example } from "../src/protocol.js";

/** The files of examples/ that need nothing from Node. `driver` calls one that only exports. */
const CHOSEN = [
  {
    id: "wav-header",
    title: "A WAV header",
    driver: "\nconst { place } = wavHeader(44_100, 1000, () => {});\nconsole.log(place.read());\n",
  },
  {
    id: "std140",
    title: "A uniform block",
    driver: "\nconsole.log(materialBytes(Float32Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1)).length);\n",
  },
  { id: "lists-in-place", title: "A thousand lists", driver: "" },
  { id: "lru-cache", title: "An LRU cache", driver: "" },
];

export const readExamples = (): Example[] =>
  CHOSEN.map(({ id, title, driver }) => {
    const text = readFileSync(new URL(`../../examples/${id}.ts`, import.meta.url), "utf8").replaceAll("\r\n", "\n");
    const foreign = ts.preProcessFile(text).importedFiles.find(({ fileName }) => fileName !== "maybe-uninit");
    if (foreign) throw new Error(`examples/${id}.ts imports ${foreign.fileName}, which a browser does not have`);
    return { id, title, program: text + driver };
  });
