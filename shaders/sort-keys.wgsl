// Each point's key on the curve, and its index under its place within the key's cell. See src/kernels/curve.ts.
#include "lib/vector.wgsl"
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
  let place = placeOf(pointAt(points, id.x));
  var within = 0u;
#for k < ${dim}
  within = 7u * within + u32(8.0 * fract(place[${k >> 2}][${k & 3}]));
#endfor
  let key = select(NO_KEY, keyOf(place), isValid(points, id.x));
  items[chunk.first + id.x] = vec2u(key, (within << 24u) | (chunk.first + id.x));
}
