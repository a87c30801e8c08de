/** `Symbol.dispose` where the consumer's `lib` has it, and no key where it does not. */
type DisposeKey = SymbolConstructor extends { readonly dispose: infer Key extends symbol } ? Key : never;

export type Disposer = { readonly [K in DisposeKey]: () => void };
