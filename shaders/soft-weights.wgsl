// Phase I's weights themselves: a row for each point of the slice.
#include "lib/cloud.wgsl"
#include "lib/planes.wgsl"
#include "lib/soft-kernel.wgsl"

@group(0) @binding(5) var<storage, read_write> weights: array<f32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = runOf(id.x);
  for (var index = run.x; index < run.y; index += WORKGROUP) {
    var point: Point;
    let valid = loadPoint(index, &point);
    let row = rowOf(0u, point);
    for (var plane = 0u; plane < soft.planes; plane++) {
      weights[(index - slice.first) * soft.planes + plane] = select(0.0, weightOf(plane, point, row), valid);
    }
  }
}
