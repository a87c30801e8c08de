// An object may have more properties than its type lists, and so may the fields of a struct.
// These programs compile, as docs/guarantees.md says, and the run time must refuse them.
import { struct, type Struct, u8, uninit, type Uninit } from "maybe-uninit";

const fields = { x: u8 };
const wider = { ...fields, y: u8 };

// A variable's type hides `y`. So does a type argument that you state.
const onlyX: { x: typeof u8 } = wider;
uninit(struct(onlyX)).write("x", 1).read(); // throws uninit-read
uninit(struct<typeof fields>(wider)).write("x", 1).read(); // throws uninit-read

// TypeScript gives this conditional the type of `fields`, since `wider` is one too.
const pick = (flag: boolean) => struct(flag ? wider : fields);
uninit(pick(true)).write("x", 1).read(); // throws uninit-read

// An optional field can be hidden as well.
const narrow: Uninit<Struct<{ x: typeof u8 }>> = uninit(struct<{ x: typeof u8; y?: typeof u8 }>(wider));
narrow.write("x", 1).read(); // throws uninit-read

// Choose between whole structs instead.
const choose = (flag: boolean) => (flag ? struct(wider) : struct(fields));
uninit(choose(true)).write("x", 1).read(); // compile error: unwritten
