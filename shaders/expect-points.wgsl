// The first half of the E-step, a thread a point: the likeliest pair of its tile, and the mixture's density.
// Parameters: profileBins, binsPerScale.
#include "lib/mixture.wgsl"

@group(0) @binding(4) var tileOf: texture_2d<u32>;
// The pair, and the bits of one over the density.
@group(0) @binding(5) var states: texture_storage_2d<rgba32uint, write>;
@group(0) @binding(6) var<storage, read_write> profiles: array<atomic<u32>>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= settings.count) {
    return;
  }
  let tileAt = wordAt(tileOf, id.x) * TILE_QUADS;
  let tile = headAt(tiles, tileAt);
  let range = vec2u(tableQuad(tiles, tileAt + HEAD_QUADS).xy);
  let point = addScaled(pointAt(points, id.x), tile.vector, -1.0);
  var total = tile.number;
  var greatest = total;
  var best = NO_PAIR;
  // The plane, and the distance from it in scales.
  var vote = vec2f();
  for (var pair = range.x; pair < range.y; pair++) {
    let plane = headAt(pairs, pair * PAIR_QUADS);
    let words = tableQuad(pairs, pair * PAIR_QUADS + HEAD_QUADS);
    let gap = inner(plane.vector, point) + plane.number;
    let density = densityAt(gap, words);
    total += density;
    best = select(best, pair, density > greatest);
    vote = select(vote, vec2f(words.w, gap * words.y), density > greatest);
    greatest = max(greatest, density);
  }
  textureStore(states, spotOf(id.x), vec4u(best, bitcast<u32>(1.0 / total), 0u, 0u));
  let bin = vote.y * ${binsPerScale} + ${profileBins / 2};
  if (settings.option != 0u && best != NO_PAIR && bin >= 0.0 && bin < ${profileBins}) {
    atomicAdd(&profiles[u32(vote.x) * ${profileBins}u + u32(bin)], 1u);
  }
}
