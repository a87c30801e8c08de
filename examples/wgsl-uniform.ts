// The bytes of a WGSL uniform block. A vec3f has 12 bytes and aligns to 16, so a scalar fits behind it.
//
//   struct Light { position: vec3f, intensity: f32, color: vec3f }
//   struct Scene { time: f32, light: Light, transform: mat3x3f, viewport: vec2f }
//   @group(0) @binding(0) var<uniform> scene: Scene;
import { aligned, array, f32, offsetOf, sizeOf, struct, uninit } from "maybe-uninit";

const vec2f = aligned(array(f32, 2), 8);
const vec3f = aligned(array(f32, 3), 16);
const mat3x3f = array(vec3f, 3);

const Light = struct({ position: vec3f, intensity: f32, color: vec3f });
const Scene = struct({ time: f32, light: Light, transform: mat3x3f, viewport: vec2f });

// Leave out any of these writes, and `bytes()` does not compile.
const bytes = uninit(Scene)
  .write("time", 0.5)
  .write("light", { position: [1, 2, 3], intensity: 4, color: Float32Array.of(5, 6, 7) })
  .fill("transform", (column) => [0, 1, 2].map((row) => (row === column ? 1 : 0)))
  .write("viewport", [640, 480])
  .bytes();

for (const path of ["light", "light.intensity", "light.color", "transform", "transform.1", "viewport"] as const)
  console.log(`${path} at ${offsetOf(Scene, path)}`);

// With a GPU: device.queue.writeBuffer(buffer, 0, bytes)
console.log(`${sizeOf(Scene)} bytes: ${new Float32Array(bytes.slice().buffer).join(" ")}`);
