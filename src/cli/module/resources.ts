// The export `resources`, and the forms of the objects in signatures.
import { type Call, type CFunction, isVoid, type Parameter, type Resource } from "../c/types.js";
import type { Target } from "../c/target.js";
import { Failure } from "../failure.js";
import { howTaken, isConstructed, isOwned, objectIn, parametersIn, pointeeIn } from "../notes/objects.js";
import { code, literal } from "./code.js";
import * as forms from "./forms.js";
import type { Names } from "./names.js";
import * as signatures from "./signatures.js";
import { rowOf, type Table } from "./tables.js";
import type { Translation } from "./translate.js";

const dropOptions = (drop: CFunction | undefined, resource: Resource): signatures.DropOptions => ({
  drop: drop?.symbol,
  indirect: (drop && howTaken(drop, resource) === "indirect") || undefined,
});

export class Resources {
  /** The parameters and results that have each resource. */
  readonly #uses = new Map<Resource, Parameter[]>();
  /** The owned objects that C allocates. */
  readonly #given: ReadonlySet<Parameter>;
  readonly #name: string;

  constructor(
    functions: readonly CFunction[],
    callbacks: Iterable<Call>,
    private readonly translation: Translation,
    private readonly target: Target,
    names: Names,
  ) {
    for (const parameter of parametersIn(functions, callbacks)) {
      const resource = parameter.use?.resource;
      if (resource) this.#uses.set(resource, [...(this.#uses.get(resource) ?? []), parameter]);
    }
    const taken = new Set(functions.flatMap(({ parameters }) => parameters.filter(({ note }) => !note?.out)));
    this.#given = new Set(parametersIn(functions).filter((each) => isOwned(each) && !taken.has(each)));
    this.#name = this.#uses.size > 0 ? names.claim("resources") : "";
  }

  /** None for a parameter that is no object. */
  formOf(parameter: Parameter, nullable = !!parameter.note?.nullable): signatures.Passed | undefined {
    const resource = objectIn(parameter)?.resource;
    if (!resource) return undefined;
    const named = rowOf(this.#name, resource.name);
    if (isOwned(parameter)) return signatures.owned(named, nullable, dropOptions(parameter.note?.drop, resource));
    return nullable ? signatures.borrowedOrNull(named) : named;
  }

  #targetOf({ name, note }: Resource, uses: readonly Parameter[]): forms.Form {
    const made = uses.filter((use) => this.#given.has(use));
    const constructed = made.find(isConstructed);
    if (constructed && !made.every(isConstructed))
      throw new Failure(
        `${name} cannot follow its notes: an out has the caller allocate it, and C gives an owned one too`,
      );
    if (constructed) return this.translation.formOf(pointeeIn(constructed.type)!, name);
    if (made.length === 0 && note?.drop)
      this.translation.warnings.add(
        `${name}: no function gives an owned one; note its constructor's result or out as owned, or the struct that it fills as out`,
      );
    const { type, use } = uses[0]!;
    const pointer = use!.isIndirect ? pointeeIn(type)! : type;
    if (isVoid(pointeeIn(pointer)!)) return forms.handle(this.target.abi, name);
    return this.translation.formOf(pointer, name, { nonNull: true });
  }

  tables(): Table[] {
    if (this.#uses.size === 0) return [];
    const rows = Array.from(this.#uses, ([resource, uses]) => {
      const { value, type } = this.#targetOf(resource, uses);
      const options = {
        ...dropOptions(resource.note?.drop, resource),
        threadSafe: resource.note?.threadSafe || undefined,
      };
      return {
        key: resource.name,
        type: code`Resource<${type!}>`,
        value: code`resource(${value}${literal(options, ", ")})`,
      };
    });
    return [{ name: this.#name, holds: "resource", rows }];
  }
}
