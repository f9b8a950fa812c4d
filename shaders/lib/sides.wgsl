// The hard choice of a pair. See `PairChoice` in src/kernels/cpu/sides.ts. Parameters: sideOdds, mostSided.

// A pair's claim to a point is its density, the distance, its place among the tile's pairs and its plane.
struct Claims {
  best: vec4f,
  second: vec4f,
}

// The clutter has no place and no plane.
fn noClaims(clutter: f32) -> Claims {
  let claim = vec4f(clutter, 0.0, -1.0, -1.0);
  return Claims(claim, claim);
}

fn withClaim(claims: Claims, point: Point, plane: Head, words: vec4f, place: u32) -> Claims {
  let gap = inner(plane.vector, point) + plane.number;
  let claim = vec4f(densityAt(gap, words), gap, f32(place), words.w);
  let wins = claim.x > claims.best.x;
  return Claims(
    select(claims.best, claim, wins),
    select(select(claims.second, claim, claim.x > claims.second.x), claims.best, wins),
  );
}

// 1 or -1 for the side of the tile's pair at `place` on which `pair` ends, or else 0.
fn sideOf(pair: u32, place: u32) -> f32 {
  let masks = vec2u(tableQuad(pairs, pair * PAIR_QUADS + HEAD_QUADS + 1u).zw) >> vec2u(place);
  return f32(masks.x & 1u) - f32(masks.y & 1u);
}

// The best claim, or the second where the point lies on that one's side of their edge.
fn upheld(claims: Claims, firstPair: u32) -> vec4f {
  let best = claims.best;
  let second = claims.second;
  if (second.z >= 0.0 && ${sideOdds} * second.x > best.x && max(best.z, second.z) < ${mostSided}) {
    let own = sideOf(firstPair + u32(best.z), u32(second.z));
    let other = sideOf(firstPair + u32(second.z), u32(best.z));
    return select(best, second, best.y * other > second.y * own);
  }
  return best;
}
