// The paper's Algorithm 4 without its sort: a histogram of offsets along each normal, in bins of half a window.
// A workgroup takes one run of points (x) and a few normals (y), so that each point is read once for all of those.
// Parameters: localBins, the size of the histograms in workgroup memory, or 0 where one does not fit there.
#include "lib/cloud.wgsl"
#include "lib/planes.wgsl"

struct Search {
  normals: u32,
  normalsPerGroup: u32,
  bins: u32,
  taken: u32,
  intercept: f32,
  halfWindow: f32,
}

@group(0) @binding(3) var<uniform> search: Search;
// The normals, over half a window.
@group(0) @binding(4) var<uniform> slopes: array<vec4f, 1024>;
@group(0) @binding(5) var<storage, read_write> histograms: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read_write> voters: atomic<u32>;
#if ${localBins}
var<workgroup> localHistograms: array<atomic<u32>, ${localBins}>;
#endif

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let firstNormal = group.y * search.normalsPerGroup;
  let normals = min(search.normalsPerGroup, search.normals - firstNormal);
  var ownVoters = 0u;
  let run = runOf(id.x);
  for (var index = run.x; index < run.y; index += WORKGROUP) {
    var point: Point;
    var votes = loadPoint(index, &point);
    for (var plane = 0u; plane < search.taken; plane++) {
      votes &= abs(signedDistance(plane, point)) > search.halfWindow;
    }
    ownVoters += u32(votes);
    for (var normal = 0u; normal < normals; normal++) {
      var bin = search.intercept;
      for (var quad = 0u; quad < QUADS; quad++) {
        bin += dot(slopes[(firstNormal + normal) * QUADS + quad], point[quad]);
      }
      if (votes & (bin >= 0.0) & (bin < f32(search.bins))) {
#if ${localBins}
        atomicAdd(&localHistograms[normal * search.bins + u32(bin)], 1u);
#else
        atomicAdd(&histograms[(firstNormal + normal) * search.bins + u32(bin)], 1u);
#endif
      }
    }
  }
  if (group.y == 0u && ownVoters > 0u) {
    atomicAdd(&voters, ownVoters);
  }
#if ${localBins}
  workgroupBarrier();
  for (var bin = lane; bin < normals * search.bins; bin += WORKGROUP) {
    let count = atomicLoad(&localHistograms[bin]);
    if (count > 0u) {
      atomicAdd(&histograms[firstNormal * search.bins + bin], count);
    }
  }
#endif
}
