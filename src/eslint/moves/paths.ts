/** A field name or index, or the id of the variable or expression whose value it is at run time. */
export type Segment = string | number;
export type Path = readonly Segment[];

/** A key that has changed since, so that nothing is known to equal it. */
export const UNKNOWN = -1;

export const isLiteral = (segment: Segment): segment is string => typeof segment === "string";

const agree = (a: Path, b: Path, same: (x: Segment, y: Segment) => boolean): boolean =>
  a.every((segment, index) => index >= b.length || same(segment, b[index]!));

export const mustOverlap = (a: Path, b: Path): boolean => agree(a, b, (x, y) => x === y && x !== UNKNOWN);

export const mayOverlap = (a: Path, b: Path): boolean =>
  agree(a, b, (x, y) => x === y || !isLiteral(x) || !isLiteral(y));

export const mayCover = (outer: Path, inner: Path): boolean => outer.length <= inner.length && mayOverlap(outer, inner);

/** The smallest part that is sure to hold a path. */
export function literalPrefix(path: Path): Path {
  const end = path.findIndex((segment) => !isLiteral(segment));
  return end < 0 ? path : path.slice(0, end);
}
