// Each point's key on the curve, and its index under a hash of its coordinates. See src/kernels/curve.ts.
#include "lib/vector.wgsl"
#include "lib/hash.wgsl"

struct Curve {
  mirror: Point,
  low: Point,
  scale: Point,
  lastStep: Point,
  // Five masks that spread a step's bits over the key, and then the bits that it takes there.
  moves: array<array<vec4u, QUADS>, 6>,
}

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
  let turned = addScaled(point, curve.mirror, -inner(point, curve.mirror));
  var valid = true;
  var spread = vec4u();
  var mixed = vec4u();
  var step: vec4u;
#for q < ${quads}
  valid &= allFinite(textureLoad(points, texelOf(id.x, ${q}u), 0));
  mixed = mixed * 0x2c1b3c6du + bitcast<vec4u>(point[${q}]);
  step = vec4u(clamp((turned[${q}] - curve.low[${q}]) * curve.scale[${q}], vec4f(), curve.lastStep[${q}]));
#for k < ${5}
  step ^= (step ^ (step << vec4u(${16 >> k}u))) & curve.moves[${k}][${q}];
#endfor
  spread |= step & curve.moves[5][${q}];
#endfor
  // Invalid points sort last.
  let key = select(0xffffffffu, min(spread.x | spread.y | spread.z | spread.w, 0xfffffffeu), valid);
  let word = hash(dot(mixed, vec4u(1u, 31u, 961u, 29791u))) & 0xff000000u;
  items[chunk.first + id.x] = vec2u(key, word | (chunk.first + id.x));
}
