/** One line of debug metadata in LLVM's textual IR, such as `!7 = !DIBasicType(name: "int", size: 32)`. */
export class MetadataNode {
  readonly #fields: ReadonlyMap<string, string>;

  constructor(
    /** Such as `DIBasicType`, and empty for a list. */
    readonly kind: string,
    private readonly body: string,
    private readonly all: ReadonlyMap<string, MetadataNode>,
  ) {
    const fields = body.matchAll(/(\w+): ("[^"]*"|[^,]*)/g);
    this.#fields = new Map(Array.from(fields, ([, key, value]) => [key!, value!]));
  }

  /** A field as it is written, or `""`. */
  raw(key: string): string {
    return this.#fields.get(key) ?? "";
  }

  /** LLVM leaves out a number that is 0. */
  number(key: string): number {
    return Number(this.raw(key));
  }

  /** LLVM writes each byte outside ASCII as `\C3`. */
  text(key: string): string {
    const bytes = this.raw(key).slice(1, -1);
    if (!bytes.includes("\\")) return bytes;
    const unescaped = bytes.replace(/\\(?:\\|(..))/g, (_, hex?: string) =>
      hex ? String.fromCharCode(parseInt(hex, 16)) : "\\",
    );
    return Buffer.from(unescaped, "latin1").toString();
  }

  get name(): string | undefined {
    return this.text("name") || undefined;
  }

  node(key: string): MetadataNode | undefined {
    return this.all.get(this.raw(key));
  }

  /** A list's entries, with none for each `null`. */
  entries(key: string): (MetadataNode | undefined)[] {
    return (this.node(key)?.body.split(", ") ?? []).map((id) => this.all.get(id));
  }

  list(key: string): MetadataNode[] {
    return this.entries(key).flatMap((node) => node ?? []);
  }
}

export function parseMetadata(ir: string): MetadataNode[] {
  const all = new Map<string, MetadataNode>();
  for (const [, id, kind, body] of ir.matchAll(/^(!\d+) = (?:distinct )?!(\w*)[({](.*)[)}]\r?$/gm))
    all.set(id!, new MetadataNode(kind!, body!, all));
  return [...all.values()];
}
