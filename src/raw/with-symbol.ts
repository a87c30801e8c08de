/** The same class, with a method also under a symbol. Bundlers never drop a class that has a computed key. */
export function withSymbol<Class extends { readonly prototype: object }>(
  Class: Class,
  key: symbol,
  method: keyof Class["prototype"],
): Class {
  Object.defineProperty(Class.prototype, key, Object.getOwnPropertyDescriptor(Class.prototype, method)!);
  return Class;
}
