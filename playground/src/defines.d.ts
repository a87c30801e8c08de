// build/build.ts supplies these.

declare const LESSONS: readonly import("./protocol.js").PageLesson[];

declare const EXAMPLES: readonly import("./protocol.js").Example[];

/** The text of each declaration file, by its path in the compiler's file system. */
declare const DECLARATIONS: Readonly<Record<string, string>>;

declare module "*.css";
