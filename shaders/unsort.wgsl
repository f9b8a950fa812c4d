// Gives every point that was sorted the plane of its distinct point's pair.
#include "lib/mixture.wgsl"

@group(0) @binding(4) var<storage, read> items: array<vec2u>;
@group(0) @binding(5) var<storage, read> slots: array<u32>;
@group(0) @binding(6) var<storage, read> copies: array<u32>;
@group(0) @binding(7) var<storage, read> states: array<vec2u>;
@group(0) @binding(8) var<storage, read_write> labels: array<i32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= settings.count) {
    return;
  }
  let item = items[id.x];
  var label = -1;
  if (item.x != 0xffffffffu) {
    let slot = slots[id.x + 1u] - 1u;
    let pair = states[slot].x;
    if (pair != NO_PAIR && copies[slot + 1u] - copies[slot] <= settings.option) {
      label = i32(tableQuad(pairs, pair * PAIR_QUADS + HEAD_QUADS).w);
    }
  }
  labels[item.y & 0xffffffu] = label;
}
