// Each point's key on the curve, and its index under a hash of its coordinates. See src/kernels/curve.ts.
#include "lib/vector.wgsl"
#include "lib/hash.wgsl"
#include "lib/curve.wgsl"

struct Chunk {
  first: u32,
  count: u32,
}

@group(0) @binding(0) var points: texture_2d<u32>;
@group(0) @binding(1) var<uniform> curve: Curve;
@group(0) @binding(2) var<uniform> chunk: Chunk;
@group(0) @binding(3) var<storage, read_write> items: array<vec2u>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= chunk.count) {
    return;
  }
  let point = pointAt(points, id.x);
  var mixed = vec4u();
#for q < ${quads}
  mixed = mixed * 0x2c1b3c6du + bitcast<vec4u>(point[${q}]);
#endfor
  let key = select(NO_KEY, keyOf(point), isValid(points, id.x));
  let word = hash(dot(mixed, vec4u(1u, 31u, 961u, 29791u))) & 0xff000000u;
  items[chunk.first + id.x] = vec2u(key, word | (chunk.first + id.x));
}
