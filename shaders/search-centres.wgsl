// The mean and the spread of each cell's sample.
#include "lib/search.wgsl"
#include "lib/lanes.wgsl"

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = min(id.x / LANES, settings.count - 1u);
  enter(index);
  // About its first point, so that a small cell far from the origin keeps its digits.
  centre.mean = pointAt(points, cell.first);
  var sum: Point;
  var squares = 0.0;
  for (var i = id.x % LANES; i < cell.size; i += LANES) {
    let point = samplePoint(i);
    sum = addScaled(sum, point, 1.0);
    squares += inner(point, point);
  }
#for q < ${quads}
  sum[${q}] = laneSum(id.x, sum[${q}]) / f32(cell.size);
#endfor
  let variance = laneSum(id.x, vec4f(squares)).x / f32(cell.size) - inner(sum, sum);
  if (id.x == index * LANES) {
    centres[index] = Centre(addScaled(centre.mean, sum, 1.0), sqrt(max(variance, 1e-30) / f32(DIM - 1u)));
  }
}
