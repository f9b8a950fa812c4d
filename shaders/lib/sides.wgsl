// The hard choice of a pair. See `PairChoice` in src/kernels/cpu/sides.ts. Parameters: sideOdds, mostSided.

// 1 or -1 for the side of the tile's pair at `place` on which `pair` ends, or else 0.
fn sideOf(pair: u32, place: u32) -> f32 {
  let masks = vec2u(tableQuad(pairs, pair * PAIR_QUADS + HEAD_QUADS + 1u).zw) >> vec2u(place);
  return f32(masks.x & 1u) - f32(masks.y & 1u);
}

// The likeliest pair at a point, or the second where the point lies on that one's side of their edge.
fn chosenPair(point: Point, clutter: f32, range: vec2u) -> u32 {
  // Each is a density, a distance and a place among the tile's pairs.
  var best = vec3f(clutter, 0.0, -1.0);
  var second = best;
  for (var pair = range.x; pair < range.y; pair++) {
    let plane = headAt(pairs, pair * PAIR_QUADS);
    let gap = inner(plane.vector, point) + plane.number;
    let density = densityAt(gap, tableQuad(pairs, pair * PAIR_QUADS + HEAD_QUADS));
    let claim = vec3f(density, gap, f32(pair - range.x));
    second = select(select(second, claim, density > second.x), best, density > best.x);
    best = select(best, claim, density > best.x);
  }
  var place = best.z;
  if (second.z >= 0.0 && ${sideOdds} * second.x > best.x && max(best.z, second.z) < ${mostSided}) {
    let own = sideOf(range.x + u32(best.z), u32(second.z));
    let other = sideOf(range.x + u32(second.z), u32(best.z));
    place = select(place, second.z, best.y * other > second.y * own);
  }
  return select(NO_PAIR, range.x + u32(max(place, 0.0)), place >= 0.0);
}
