// The published types. They name no package, so that they hold for every version of ESLint and of its helpers.
declare namespace plugin {
  type RuleName =
    | "no-use-after-move"
    | "must-use"
    | "no-forged-init"
    | "no-misleading-using"
    | "no-uninit-assume-init"
    | "safety-comment";

  interface Rule {
    create(context: unknown): Record<string, () => void>;
  }

  interface Config {
    name: string;
    plugins: Record<string, object>;
    rules: Record<string, "error">;
  }
}

/** Type-aware rules for what the compiler cannot see, such as the use of a place after its drop. */
declare const plugin: {
  meta: { name: string; namespace: string };
  rules: Record<plugin.RuleName, plugin.Rule>;
  configs: {
    /** Every rule but `safety-comment`. */
    recommended: plugin.Config;
    /** Every rule. */
    strict: plugin.Config;
  };
};

export = plugin;
