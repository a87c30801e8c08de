/** V8 makes a much longer `new Array` a slow dictionary, but not a list that is joined from pieces. */
const PIECE = 2 ** 20;

/** A list that takes no more heap than its items need, as one that grew to its length would. */
export function allocateList<Item>(length: number): Item[] {
  if (length <= 2 ** 25) return new Array<Item>(length);
  const pieces = new Array<Item[]>(Math.floor(length / PIECE)).fill(new Array<Item>(PIECE));
  return new Array<Item>(length % PIECE).concat(...pieces);
}

export function listOf<Item>(length: number, make: (index: number) => Item): Item[] {
  const list = allocateList<Item>(length);
  for (let index = 0; index < length; index++) list[index] = make(index);
  return list;
}
