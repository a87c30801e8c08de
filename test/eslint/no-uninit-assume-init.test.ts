import { testRule } from "./harness.js";

testRule("no-uninit-assume-init", {
  "directly on uninit": `
    uninit(u8).unsafeAssumeInit(); // lint: unwritten
    (uninit(Point) satisfies object)!.unsafeAssumeInit(); // lint: unwritten`,
  "on memory that uninit has just reset": `
    allocate(1, 1).uninit(u8).unsafeAssumeInit(); // lint: unwritten`,
  "under another name": `
    import { uninit as fresh } from "maybe-uninit";
    fresh(u8).unsafeAssumeInit(); // lint: unwritten`,
  "in generic code": `
    const conjure = <T extends Layout>(layout: T) => uninit(layout).unsafeAssumeInit(); // lint: unwritten`,
  "a layout that needs no write": `
    uninit(array(maybeUninit(u8), 4)).unsafeAssumeInit();`,
  "after a write": `
    const p = uninit(array(u8, 1));
    p.write(+also * 0, 1).unsafeAssumeInit();
    p.unsafeAssumeInit();
    zeroed(u8).unsafeAssumeInit();`,
  "an unrelated function": `
    {
      const uninit = () => point();
      uninit().unsafeAssumeInit();
    }`,
});
