/** `"4100 ff"` as bytes. */
export const fromHex = (text: string) => Uint8Array.from(Buffer.from(text.replaceAll(" ", ""), "hex"));

/** The bytes of a place, as `"41 00 ff"`. */
export const hexOf = (place: { bytes(): Uint8Array }) =>
  Array.from(place.bytes(), (byte) => byte.toString(16).padStart(2, "0")).join(" ");
