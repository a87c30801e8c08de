// The bytes of a GLSL uniform block, and of a vertex buffer of half floats.
//
//   layout(std140) uniform Material {
//     float roughness; mat3 normalMatrix; vec3 tint; bool lit; float weights[2]; vec2 scroll;
//   };
import {
  aligned,
  array,
  convert,
  f16,
  f32,
  fieldsOf,
  init,
  type Input,
  type Layout,
  sizeOf,
  struct,
  u32,
  uninit,
} from "maybe-uninit";

// In std140 a vec3 aligns as a vec4 does, and so does each element of an array and each column of a matrix.
const vec2 = aligned(array(f32, 2), 8);
const vec3 = aligned(array(f32, 3), 16);
const list = <T extends Layout, N extends number>(element: T, length: N) => array(aligned(element, 16), length);
const mat3 = list(vec3, 3);
const glslBool = convert(u32, { decode: (stored) => stored !== 0, encode: Number });

const Material = struct(
  { roughness: f32, normalMatrix: mat3, tint: vec3, lit: glslBool, weights: list(f32, 2), scroll: vec2 },
  { size: 128 },
);

/** `matrix` has nine numbers with no gaps, column by column, as matrix libraries keep them. */
export const materialBytes = (matrix: Float32Array) =>
  // Leave out a field, and `bytes()` does not compile.
  uninit(Material)
    .fill("normalMatrix", (column) => matrix.subarray(3 * column, 3 * column + 3))
    .assign({ roughness: 0.5, tint: [1, 0.75, 0.25], lit: true, weights: [2, 3], scroll: [4, 5] })
    .bytes();

// Each attribute starts at a multiple of 4 bytes, as GPUs prefer.
const Vertex = struct({ position: aligned(array(f16, 3), 4), uv: aligned(array(f16, 2), 4) });

export const vertexBytes = (vertices: Input<typeof Vertex>[]) => init(array(Vertex, vertices.length), vertices).bytes();

/** For gl.vertexAttribPointer(location, components, gl.HALF_FLOAT, false, stride, offset). */
export const attributes = fieldsOf(Vertex).map(({ name, layout, offset }) => ({
  name,
  components: sizeOf(layout) / sizeOf(f16),
  stride: sizeOf(Vertex),
  offset,
}));
