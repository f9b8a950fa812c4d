// The first half of the E-step: each point's likeliest pair, and the mixture's density there.
// Parameters: profileBins, binsPerScale.
#include "lib/mixture.wgsl"
#include "lib/fours.wgsl"

// The pair, and the bits of one over the density.
@group(0) @binding(4) var<storage, read_write> states: array<vec2u>;
@group(0) @binding(5) var<storage, read_write> profiles: array<atomic<u32>>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let lane = laneOf(id.x);
  // Most steps need no profiles. llvmpipe would still go through a branch four times, and goes through a loop once.
  let turns = select(0u, 4u, settings.option != 0u);
  for (var first = lane.points.x; first < lane.points.y; first += 4u * lane.step) {
#for n < ${4}
    let point${n} = pointOf(lane, first + ${n}u * lane.step);
#endfor
    var total = vec4f(lane.tile.number);
    var greatest = total;
    var best = vec4u(NO_PAIR);
    // The likeliest plane, and the distance from it in scales.
    var row = vec4f();
    var z = vec4f();
    for (var pair = lane.pairs.x; pair < lane.pairs.y; pair++) {
      let plane = headAt(pairs, pair * PAIR_QUADS);
      let words = tableQuad(pairs, pair * PAIR_QUADS + HEAD_QUADS);
      var gap = vec4f();
      var density = vec4f();
#for n < ${4}
      gap[${n}] = inner(plane.vector, point${n}) + plane.number;
      density[${n}] = densityAt(gap[${n}], words);
#endfor
      let wins = density > greatest;
      total += density;
      best = select(best, vec4u(pair), wins);
      row = select(row, words.wwww, wins);
      z = select(z, gap * words.y, wins);
      greatest = max(greatest, density);
    }
    let index = first + vec4u(0u, 1u, 2u, 3u) * lane.step;
    let isPoint = index < vec4u(lane.points.y);
#for n < ${4}
    if (isPoint[${n}]) {
      states[index[${n}]] = vec2u(best[${n}], bitcast<u32>(1.0 / total[${n}]));
    }
#endfor
    let bin = z * ${binsPerScale} + ${profileBins / 2};
    let votes = isPoint & (best != vec4u(NO_PAIR)) & (bin >= vec4f()) & (bin < vec4f(${profileBins}));
    var slots = select(vec4u(NONE), vec4u(row) * ${profileBins}u + vec4u(bin), votes);
    for (var turn = 0u; turn < turns; turn++) {
      if (slots.x != NONE) {
        atomicAdd(&profiles[slots.x], 1u);
      }
      slots = slots.yzwx;
    }
  }
}
