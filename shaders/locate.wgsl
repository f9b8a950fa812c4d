// Labels points that were not sorted: each finds its tile by its key, and takes the likeliest plane there.
// Parameters: prefixShift.
#include "lib/mixture.wgsl"
#include "lib/sides.wgsl"
#include "lib/curve.wgsl"

@group(0) @binding(4) var<uniform> given: Curve;
// Texel k has the first tile of the keys that start with k, how many tiles those span, and the first key of tile k.
@group(0) @binding(5) var lookup: Quads;
// Where the points of `points` start among all.
@group(0) @binding(6) var<uniform> first: u32;
@group(0) @binding(7) var<storage, read_write> labels: array<i32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= settings.count) {
    return;
  }
  curve = given;
  let place = pointAt(points, id.x);
  let key = keyOf(placeOf(place));
  let span = tableWords(lookup, key >> ${prefixShift}u);
  var found = span.x;
  for (var size = span.y; size > 1u; size -= size >> 1u) {
    let middle = found + (size >> 1u);
    found = select(found, middle, tableWords(lookup, middle).z <= key);
  }
  let tile = headAt(tiles, found * TILE_QUADS);
  let range = vec2u(tableQuad(tiles, found * TILE_QUADS + HEAD_QUADS).xy);
  let point = addScaled(place, tile.vector, -1.0);
  var claims = noClaims(tile.number);
  for (var pair = range.x; pair < range.y; pair++) {
    let words = tableQuad(pairs, pair * PAIR_QUADS + HEAD_QUADS);
    claims = withClaim(claims, point, headAt(pairs, pair * PAIR_QUADS), words, pair - range.x);
  }
  labels[first + id.x] = select(-1, i32(upheld(claims, range.x).w), isValid(points, id.x));
}
