// Phase II: each point's nearest plane, each plane's moments and, as the extra sum, its cost.
#include "lib/cloud.wgsl"
#include "lib/planes.wgsl"
#include "lib/moments.wgsl"

struct Settings {
  planes: u32,
  cut: f32,
}

@group(0) @binding(4) var<uniform> settings: Settings;
@group(0) @binding(5) var<storage, read_write> labels: array<i32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = runOf(id.x);
  for (var index = run.x; index < run.y; index += WORKGROUP) {
    var point: Point;
    let valid = loadPoint(index, &point);
    var nearest = 0u;
    var least = FAR;
    for (var plane = 0u; plane < settings.planes; plane++) {
      let gap = abs(signedDistance(plane, point));
      nearest = select(nearest, plane, gap < least);
      least = min(least, gap);
    }
    let assigned = valid && least <= settings.cut;
    labels[index] = select(-1, i32(nearest), assigned);
    if (assigned) {
      var terms = momentTerms(inFrame(nearest, point), 1.0);
      terms[EXTRAS_AT] = least;
      addTerms(id.x, nearest, terms);
    }
  }
  flushSums(id.x, settings.planes);
}
