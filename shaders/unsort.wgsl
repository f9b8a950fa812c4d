// Gives every point that was sorted the plane of its distinct point.
#include "lib/words.wgsl"
#include "lib/items.wgsl"

struct Settings {
  count: u32,
  run: u32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var items: Quads;
@group(0) @binding(2) var slots: Words;
@group(0) @binding(3) var states: Quads;
@group(0) @binding(4) var<storage, read_write> labels: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let end = min(settings.count, (id.x + 1u) * settings.run);
  for (var at = id.x * settings.run; at < end; at++) {
    let slot = wordAt(slots, at);
    let plane = texelAt(states, spotOf(select(slot, 0u, slot == NONE))).z;
    labels[itemAt(items, at).y & INDEX_MASK] = select(plane, NONE, slot == NONE);
  }
}
