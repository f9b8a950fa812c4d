// Turns a caller's points into a chunk of a cloud. Invalid, clipped and unchosen points become NaN.
// Parameters: clipped, subset.
#include "lib/point.wgsl"
#include "lib/source.wgsl"

struct Transform {
  // Among the points, and taken off first, so that large coordinates cancel exactly.
  pivot: Point,
  toCloud: array<Point, DIM>,
  shift: Point,
  toBox: array<Point, DIM>,
  boxMin: Point,
  boxMax: Point,
  limit: f32,
}

@group(0) @binding(2) var<uniform> transform: Transform;
@group(0) @binding(3) var<uniform> chunkStart: u32;
@group(0) @binding(4) var chunk: texture_storage_2d<rgba32uint, write>;
@group(0) @binding(5) var<storage, read_write> invalid: atomic<u32>;
#if ${subset}
@group(0) @binding(6) var<storage, read> chosen: array<u32>;
#endif

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = window.first + id.x;
  if (index >= window.end) {
    return;
  }
  var keep = true;
  var gap: Point;
  for (var axis = 0u; axis < DIM; axis++) {
    let bits = sourceBits(index, axis);
    keep &= allFinite(vec4u(bits));
    gap[axis / 4u][axis % 4u] = bitcast<f32>(bits) - transform.pivot[axis / 4u][axis % 4u];
  }
  if (!keep) {
    atomicAdd(&invalid, 1u);
  }
  let inChunk = index - chunkStart;
#if ${subset}
  keep &= ((chosen[inChunk / 32u] >> (inChunk % 32u)) & 1u) == 1u;
#endif
  var point: Point;
  var size = 0.0;
  for (var axis = 0u; axis < DIM; axis++) {
    var value = transform.shift[axis / 4u][axis % 4u];
    var inBox = 0.0;
    for (var quad = 0u; quad < QUADS; quad++) {
      value += dot(transform.toCloud[axis][quad], gap[quad]);
      inBox += dot(transform.toBox[axis][quad], gap[quad]);
    }
#if ${clipped}
    keep &= inBox >= transform.boxMin[axis / 4u][axis % 4u] && inBox <= transform.boxMax[axis / 4u][axis % 4u];
#endif
    point[axis / 4u][axis % 4u] = value;
    size += abs(value);
  }
  keep &= size < transform.limit;
  for (var quad = 0u; quad < QUADS; quad++) {
    textureStore(chunk, texelOf(inChunk, quad), select(vec4u(0x7fc00000u), bitcast<vec4u>(point[quad]), keep));
  }
}
