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
  let votes = settings.option != 0u;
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
    let bin = z * ${binsPerScale} + ${profileBins / 2};
#for n < ${4}
    if (first + ${n}u * lane.step < lane.points.y) {
      states[first + ${n}u * lane.step] = vec2u(best[${n}], bitcast<u32>(1.0 / total[${n}]));
      if (votes && best[${n}] != NO_PAIR && bin[${n}] >= 0.0 && bin[${n}] < ${profileBins}) {
        atomicAdd(&profiles[u32(row[${n}]) * ${profileBins}u + u32(bin[${n}])], 1u);
      }
    }
#endfor
  }
}
