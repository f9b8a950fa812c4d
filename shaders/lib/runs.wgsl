// Runs of points, each shared by some lanes. Points beyond `reach` of the origin are passed over.
#include "vector.wgsl"
#include "lanes.wgsl"

struct Runs {
  count: u32,
  reach: f32,
}

@group(0) @binding(0) var points: Quads;
@group(0) @binding(1) var<uniform> runs: Runs;
@group(0) @binding(2) var<storage, read> starts: array<u32>;

fn isWithin(point: Point) -> bool {
  var valid = true;
#for q < ${quads}
  valid &= allFinite(bitcast<vec4u>(point[${q}]));
#endfor
  return valid && sqrt(inner(point, point)) <= runs.reach;
}
