// The sums of src/kernels/bulk.ts for each run of points.
#include "lib/runs.wgsl"

@group(0) @binding(3) var<storage, read_write> results: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = min(id.x / LANES, runs.count - 1u);
  var count = 0.0;
  var first: Point;
  var skew: Point;
#for k < ${dim}
  var second${k}: Point;
#endfor
  let end = starts[run + 1u];
  for (var at = starts[run] + id.x % LANES; at < end; at += LANES) {
    let point = pointAt(points, at);
    if (isWithin(point)) {
      count += 1.0;
      first = addScaled(first, point, 1.0);
      skew = addScaled(skew, point, inner(point, point));
#for k < ${dim}
      second${k} = addScaled(second${k}, point, point[${k >> 2}][${k & 3}]);
#endfor
    }
  }
  let put = run * (1u + (DIM + 2u) * QUADS);
  store(id.x, run, put, vec4f(count));
#for q < ${quads}
  store(id.x, run, put + ${1 + q}u, first[${q}]);
  store(id.x, run, put + ${1 + quads + q}u, skew[${q}]);
#for k < ${dim}
  store(id.x, run, put + ${1 + (2 + k) * quads + q}u, second${k}[${q}]);
#endfor
#endfor
}

fn store(thread: u32, run: u32, put: u32, own: vec4f) {
  let sum = laneSum(thread, own);
  if (thread == run * LANES) {
    results[put] = sum;
  }
}
