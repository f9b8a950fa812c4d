// The fullest window in one stretch (x) of one normal's histogram (y). Of equally full windows the first wins.
const WORKGROUP = 64u;

struct Search {
  bins: u32,
  stretch: u32,
  stretches: u32,
  maxPoints: u32,
}

@group(0) @binding(0) var<uniform> search: Search;
@group(0) @binding(1) var<storage, read> histograms: array<u32>;
// Each peak's count and index.
@group(0) @binding(2) var<storage, read_write> peaks: array<vec2u>;

var<workgroup> fullest: atomic<u32>;
// Complemented, so that it can start at zero and rise.
var<workgroup> earliest: atomic<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  var best = vec2u();
  let end = min((group.x + 1u) * search.stretch, search.bins - 1u);
  for (var window = group.x * search.stretch + lane; window < end; window += WORKGROUP) {
    let at = group.y * search.bins + window;
    let count = histograms[at] + histograms[at + 1u];
    if (count > best.x && count <= search.maxPoints) {
      best = vec2u(count, window);
    }
  }
  atomicMax(&fullest, best.x);
  workgroupBarrier();
  if (best.x == atomicLoad(&fullest)) {
    atomicMax(&earliest, ~best.y);
  }
  workgroupBarrier();
  if (lane == 0u) {
    peaks[group.y * search.stretches + group.x] = vec2u(atomicLoad(&fullest), ~atomicLoad(&earliest));
  }
}
