// Copies some points of each tile. See `TilePick` in src/kernels/mixture.ts.
#include "lib/vector.wgsl"
#include "lib/couples.wgsl"

struct Settings {
  tiles: u32,
  lanes: u32,
  onlyOpen: u32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var source: Quads;
@group(0) @binding(2) var sink: texture_storage_2d<rgba32uint, write>;
@group(0) @binding(3) var<storage, read> sourceStarts: array<u32>;
@group(0) @binding(4) var open: Words;
@group(0) @binding(5) var states: Quads;
@group(0) @binding(6) var<storage, read> sinkStarts: array<u32>;

fn take(index: u32, to: u32) {
#for q < ${quads}
  textureStore(sink, texelOf(to, ${q}u), texelAt(source, texelOf(index, ${q}u)));
#endfor
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let lanes = settings.lanes;
  let tile = id.x / lanes;
  let lane = id.x % lanes;
  if (tile >= settings.tiles) {
    return;
  }
  let first = vec2u(sourceStarts[tile], sinkStarts[tile]);
  let size = vec2u(sourceStarts[tile + 1u], sinkStarts[tile + 1u]) - first;
  if (settings.onlyOpen == 0u) {
    let step = (size.x << 8u) / max(size.y, 1u);
    for (var n = lane; n < size.y; n += lanes) {
      take(first.x + ((n * step) >> 8u), first.y + n);
    }
    return;
  }
  var n = 0u;
  for (var index = first.x; index < first.x + size.x && n < size.y; index++) {
    if (wordAt(open, coupleAt(states, index).x + 1u) != 0u) {
      if ((n & (lanes - 1u)) == lane) {
        take(index, first.y + n);
      }
      n++;
    }
  }
}
