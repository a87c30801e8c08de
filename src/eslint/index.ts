import type Published from "./plugin.cjs";
import { mustUse } from "./rules/must-use.js";
import { noForgedInit } from "./rules/no-forged-init.js";
import { noMisleadingUsing } from "./rules/no-misleading-using.js";
import { noUninitAssumeInit } from "./rules/no-uninit-assume-init.js";
import { noUseAfterMove } from "./rules/no-use-after-move.js";
import { safetyComment } from "./rules/safety-comment.js";

const NAME = "maybe-uninit";
const recommended = {
  "no-use-after-move": noUseAfterMove,
  "must-use": mustUse,
  "no-forged-init": noForgedInit,
  "no-misleading-using": noMisleadingUsing,
  "no-uninit-assume-init": noUninitAssumeInit,
};
const strict = { ...recommended, "safety-comment": safetyComment };

const plugins: Published.Config["plugins"] = {};

const configOf = (name: string, rules: object): Published.Config => ({
  name: `${NAME}/${name}`,
  plugins,
  rules: Object.fromEntries(Object.keys(rules).map((rule) => [`${NAME}/${rule}`, "error"])),
});

const plugin: typeof Published = {
  meta: { name: NAME, namespace: NAME },
  rules: strict as unknown as typeof Published.rules,
  configs: { recommended: configOf("recommended", recommended), strict: configOf("strict", strict) },
};
plugins[NAME] = plugin;

export default plugin;
