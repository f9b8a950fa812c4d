// Moves the points into the order of their items, in three stages: gather them from a chunk, mark those that differ from
// the one before, and once the marks are scanned, keep only those.
#include "lib/vector.wgsl"

struct Settings {
  count: u32,
  stage: u32,
  // The points that `source` holds, while gathering.
  first: u32,
  end: u32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var source: texture_2d<u32>;
@group(0) @binding(2) var sink: texture_storage_2d<rgba32uint, write>;
@group(0) @binding(3) var<storage, read> items: array<vec2u>;
@group(0) @binding(4) var<storage, read_write> slots: array<u32>;
// How many points are valid and how many distinct, and then the keys of those.
@group(0) @binding(5) var<storage, read_write> keys: array<u32>;
// Where each distinct point's copies start among the items.
@group(0) @binding(6) var<storage, read_write> copies: array<u32>;

fn copyPoint(index: u32, to: u32) {
#for q < ${quads}
  textureStore(sink, texelOf(to, ${q}u), textureLoad(source, texelOf(index, ${q}u), 0));
#endfor
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let at = id.x;
  if (at >= settings.count) {
    return;
  }
  let item = items[at];
  if (item.x == 0xffffffffu) {
    return;
  }
  if (settings.stage == 0u) {
    let index = item.y & 0xffffffu;
    if (index >= settings.first && index < settings.end) {
      copyPoint(index - settings.first, at);
    }
  } else if (settings.stage == 1u) {
    var same = at > 0u;
#for q < ${quads}
    same &= all(textureLoad(source, texelOf(at, ${q}u), 0) == textureLoad(source, texelOf(max(at, 1u) - 1u, ${q}u), 0));
#endfor
    slots[at] = u32(!same);
  } else {
    let slot = slots[at];
    let next = slots[at + 1u];
    if (next > slot) {
      copyPoint(at, slot);
      keys[2u + slot] = item.x;
      copies[slot] = at;
    }
    if (at + 1u == settings.count || items[at + 1u].x == 0xffffffffu) {
      keys[0] = at + 1u;
      keys[1] = next;
      copies[next] = at + 1u;
    }
  }
}
