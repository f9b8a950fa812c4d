// The box of each run of points, in the curve's axes.
#include "lib/vector.wgsl"
#include "lib/lanes.wgsl"

@group(0) @binding(0) var points: texture_2d<u32>;
@group(0) @binding(1) var<uniform> mirror: Point;
@group(0) @binding(2) var<uniform> runs: u32;
@group(0) @binding(3) var<storage, read> starts: array<u32>;
@group(0) @binding(4) var<storage, read_write> boxes: array<f32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = min(id.x / LANES, runs - 1u);
  var low: Point;
  var minusHigh: Point;
#for q < ${quads}
  low[${q}] = vec4f(3e38);
  minusHigh[${q}] = vec4f(3e38);
#endfor
  let end = starts[run + 1u];
  for (var at = starts[run] + id.x % LANES; at < end; at += LANES) {
    let point = pointAt(points, at);
    let turned = addScaled(point, mirror, -inner(point, mirror));
#for q < ${quads}
    low[${q}] = min(low[${q}], turned[${q}]);
    minusHigh[${q}] = min(minusHigh[${q}], -turned[${q}]);
#endfor
  }
#for q < ${quads}
  low[${q}] = laneMin(id.x, low[${q}]);
  minusHigh[${q}] = laneMin(id.x, minusHigh[${q}]);
#endfor
  if (id.x == run * LANES) {
#for k < ${dim}
    boxes[2u * DIM * run + ${k}u] = low[${k >> 2}][${k & 3}];
    boxes[2u * DIM * run + ${dim + k}u] = -minusHigh[${k >> 2}][${k & 3}];
#endfor
  }
}
