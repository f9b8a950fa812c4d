// The box of each run of points, in the curve's axes.
#include "lib/runs.wgsl"
#include "lib/axes.wgsl"

@group(0) @binding(3) var<uniform> axes: Axes;
@group(0) @binding(4) var<storage, read_write> results: array<f32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = min(id.x / LANES, runs.count - 1u);
  var low: Point;
  var minusHigh: Point;
#for q < ${quads}
  low[${q}] = vec4f(3e38);
  minusHigh[${q}] = vec4f(3e38);
#endfor
  let end = max(starts[run] + 1u, starts[run + 1u]);
  // Four points a turn, so that their reads overlap. Past the end, the last one is read again.
  for (var at = starts[run] + id.x % LANES; at < end; at += 4u * LANES) {
#for n < ${4}
    let point${n} = pointAt(points, min(at + ${n}u * LANES, end - 1u));
    let turned${n} = along(axes, point${n});
    let counts${n} = isWithin(point${n});
#for q < ${quads}
    low[${q}] = select(low[${q}], min(low[${q}], turned${n}[${q}]), counts${n});
    minusHigh[${q}] = select(minusHigh[${q}], min(minusHigh[${q}], -turned${n}[${q}]), counts${n});
#endfor
#endfor
  }
#for q < ${quads}
  low[${q}] = laneMin(id.x, low[${q}]);
  minusHigh[${q}] = laneMin(id.x, minusHigh[${q}]);
#endfor
  if (id.x == run * LANES) {
#for k < ${dim}
    results[2u * DIM * run + ${k}u] = low[${k >> 2}][${k & 3}];
    results[2u * DIM * run + ${dim + k}u] = -minusHigh[${k >> 2}][${k & 3}];
#endfor
  }
}
