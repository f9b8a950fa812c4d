// The first half of the hard pass, a thread a point: the pair of its tile that takes it.
#include "lib/mixture.wgsl"
#include "lib/sides.wgsl"

@group(0) @binding(4) var tileOf: texture_2d<u32>;
// The pair, the point's copies and the plane.
@group(0) @binding(5) var states: texture_storage_2d<rgba32uint, write>;
@group(0) @binding(6) var copies: texture_2d<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= settings.count) {
    return;
  }
  let tileAt = wordAt(tileOf, id.x) * TILE_QUADS;
  let tile = headAt(tiles, tileAt);
  let range = vec2u(tableQuad(tiles, tileAt + HEAD_QUADS).xy);
  let pair = chosenPair(addScaled(pointAt(points, id.x), tile.vector, -1.0), tile.number, range);
  let count = wordAt(copies, id.x + 1u) - wordAt(copies, id.x);
  let isTaken = pair != NO_PAIR && count <= settings.option;
  let plane = tableQuad(pairs, select(0u, pair, isTaken) * PAIR_QUADS + HEAD_QUADS).w;
  textureStore(states, spotOf(id.x), select(vec4u(NO_PAIR), vec4u(pair, count, u32(plane), 0u), isTaken));
}
