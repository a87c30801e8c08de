/** A list that takes no more heap than its items need. V8 makes a longer preallocated array a slow dictionary. */
export const allocateList = <Item>(length: number): Item[] => (length <= 2 ** 25 ? new Array<Item>(length) : []);

export function listOf<Item>(length: number, make: (index: number) => Item): Item[] {
  const list = allocateList<Item>(length);
  for (let index = 0; index < length; index++) list[index] = make(index);
  return list;
}
