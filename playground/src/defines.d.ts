// build/build.ts supplies these.

declare const LESSONS: readonly import("./protocol.js").PageLesson[];

declare const EXAMPLES: readonly import("./protocol.js").Example[];

/** By the specifier that imports each. */
declare const C_MODULES: Readonly<Record<string, import("./protocol.js").CModule>>;

/** The text of each declaration file, by its path in the compiler's file system. */
declare const DECLARATIONS: Readonly<Record<string, string>>;

declare module "*.css";
