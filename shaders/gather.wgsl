// Copies out those of the chosen points that lie in the binding.
#include "lib/point.wgsl"
#include "lib/source.wgsl"

@group(0) @binding(2) var<uniform> count: u32;
@group(0) @binding(3) var<storage, read> indices: array<u32>;
@group(0) @binding(4) var<storage, read_write> gathered: array<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = indices[id.x];
  if (id.x < count && index >= window.first && index < window.end) {
    for (var axis = 0u; axis < DIM; axis++) {
      gathered[id.x * DIM + axis] = sourceBits(index, axis);
    }
  }
}
