// The least that a kernel can do: load every point once. The sums are stored so that the loads cannot be optimised away.
#include "../../shaders/lib/cloud.wgsl"

@group(0) @binding(2) var<storage, read_write> sums: array<vec4f>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = runOf(id.x);
  var sum = vec4f();
  for (var index = run.x; index < run.y; index += WORKGROUP) {
    for (var quad = 0u; quad < QUADS; quad++) {
      sum += bitcast<vec4f>(textureLoad(points, texelOf(index, quad), 0));
    }
  }
  sums[id.x] += sum;
}
