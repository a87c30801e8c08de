import type { TSESLint } from "@typescript-eslint/utils";
import { Types } from "./library/types.js";
import { is } from "./syntax.js";

export type Context<Message extends string> = Readonly<TSESLint.RuleContext<Message, []>>;

interface TypedRule<Message extends string> {
  readonly meta: Omit<TSESLint.RuleMetaData<Message>, "schema">;
  readonly create: (context: Context<Message>, types: Types) => TSESLint.RuleListener;
}

const isTypeScriptUser = ({ filename, sourceCode }: Context<string>): boolean =>
  /\.[cm]?tsx?$/.test(filename) &&
  sourceCode.ast.body.some((node) => is(node, "ImportDeclaration") && node.source.value === "maybe-uninit");

/**
 * A rule that needs type information. A file without it, such as the config itself, is passed over,
 * unless that would hide a set-up in which the rules can never report.
 */
export function typedRule<Message extends string>({ meta, create }: TypedRule<Message>): TSESLint.RuleModule<Message> {
  return {
    meta: { ...meta, schema: [] },
    create(context) {
      const services = context.sourceCode.parserServices;
      if (services?.program) return create(context, new Types(services as ConstructorParameters<typeof Types>[0]));
      if (!isTypeScriptUser(context)) return {};
      throw new Error(
        "maybe-uninit/eslint needs type information, and this file has none. Use the parser of typescript-eslint " +
          "and set languageOptions.parserOptions.projectService to true.",
      );
    },
  };
}
