// Phase I in one pass: distances, weights and weighted moments. No weight is stored.
// With `compare`, the previous planes follow the current ones in the table, and give the previous weights again.
#include "lib/cloud.wgsl"
#include "lib/planes.wgsl"
#include "lib/moments.wgsl"
#include "lib/soft-kernel.wgsl"

// The bits of a float that is not negative order as the float does.
@group(0) @binding(5) var<storage, read_write> largestChange: atomic<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  var change = 0.0;
  let run = runOf(id.x);
  for (var index = run.x; index < run.y; index += WORKGROUP) {
    var point: Point;
    if (loadPoint(index, &point)) {
      let row = rowOf(0u, point);
#if ${compare}
      let rowBefore = rowOf(soft.planes, point);
#endif
      for (var plane = 0u; plane < soft.planes; plane++) {
        let weight = weightOf(plane, point, row);
        addTerms(id.x, plane, momentTerms(inFrame(plane, point), weight));
#if ${compare}
        change = max(change, abs(weight - weightOf(soft.planes + plane, point, rowBefore)));
#endif
      }
    }
  }
  flushSums(id.x, soft.planes);
  atomicMax(&largestChange, bitcast<u32>(change));
}
