import type { Example } from "../protocol.js";

export const SANDBOX_ID = "sandbox";

const SPRITE = `import { array, bool, struct, uninit } from "maybe-uninit";
import { f32, u8, u16 } from "maybe-uninit";

const Sprite = struct({
  visible: bool,
  position: struct({ x: f32, y: f32 }),
  frame: u16,
  color: array(u8, 3),
});

const sprite = uninit(Sprite)
  .write("visible", true)
  .write("position.x", 1.5)
  .write("position.y", -2)
  .fill("color", (i) => 100 + i)
  .write("frame", 300);

console.log(sprite.assumeInit());
`;

export const SANDBOX_PROGRAMS: readonly Example[] = [
  { id: SANDBOX_ID, title: "A sprite", program: SPRITE },
  ...EXAMPLES,
];
