// The first half of the hard pass: the pair of its tile that takes each point.
#include "lib/mixture.wgsl"
#include "lib/fours.wgsl"
#include "lib/sides.wgsl"

// The pair, and the point's copies.
@group(0) @binding(4) var<storage, read_write> states: array<vec2u>;
@group(0) @binding(5) var copies: Words;

fn settle(lane: Lane, index: u32, claims: Claims) {
  if (index >= lane.points.y) {
    return;
  }
  let claim = upheld(claims, lane.pairs.x);
  let count = wordAt(copies, index + 1u) - wordAt(copies, index);
  let isTaken = claim.z >= 0.0 && count <= settings.option;
  states[index] = vec2u(select(NO_PAIR, lane.pairs.x + u32(max(claim.z, 0.0)), isTaken), count);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let lane = laneOf(id.x);
  for (var first = lane.points.x; first < lane.points.y; first += 4u * lane.step) {
#for n < ${4}
    let point${n} = pointOf(lane, first + ${n}u * lane.step);
    var claims${n} = noClaims(lane.tile.number);
#endfor
    for (var pair = lane.pairs.x; pair < lane.pairs.y; pair++) {
      let plane = headAt(pairs, pair * PAIR_QUADS);
      let words = tableQuad(pairs, pair * PAIR_QUADS + HEAD_QUADS);
#for n < ${4}
      claims${n} = withClaim(claims${n}, point${n}, plane, words, pair - lane.pairs.x);
#endfor
    }
#for n < ${4}
    settle(lane, first + ${n}u * lane.step, claims${n});
#endfor
  }
}
