// The first half of the hard pass, a thread a point: the pair of its tile that takes it.
#include "lib/mixture.wgsl"
#include "lib/sides.wgsl"

@group(0) @binding(4) var<storage, read> tileOf: array<u32>;
@group(0) @binding(5) var<storage, read_write> states: array<vec2u>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= settings.count) {
    return;
  }
  let tileAt = tileOf[id.x] * TILE_QUADS;
  let tile = headAt(tiles, tileAt);
  let range = vec2u(tableQuad(tiles, tileAt + HEAD_QUADS).xy);
  let point = addScaled(pointAt(points, id.x), tile.vector, -1.0);
  states[id.x].x = chosenPair(point, tile.number, range);
}
