// The robust E-step: distances, heavy-tailed weights, labels, moments and support tallies in one pass. See src/kernels/mixture.ts.
// Parameters: hard, tail, core, shoulder, profileBins, tallyUnit, leastVote, leastRest.
#include "lib/cloud.wgsl"
#include "lib/planes.wgsl"
#include "lib/moments.wgsl"

// A plane's attributes. A grid is its corner, its cells to a unit, and its place in a table; then come both grids' sizes.
const WIDTHS = 0u;  // cut, the furthest distance tallied, scale, trust
const SUPPORT = 1u;
const GRID = 2u;
const SIZES = 3u;
const PROFILE = 4u; // how far it runs, the bulk's least density

@group(0) @binding(4) var<uniform> planes: u32;
@group(0) @binding(5) var<storage, read_write> labels: array<i32>;
// Each cell's peak and clutter densities, two cells to a texel.
@group(0) @binding(6) var supports: texture_2d<u32>;

// A bit for each of the 32 planes from `first` that is within its cut, or its furthest distance. The loop is the same in
// every lane, and what follows runs only for the few planes that pass.
fn nearPlanes(first: u32, point: Point, wide: bool) -> u32 {
  var mask = 0u;
  for (var plane = first; plane < min(planes, first + 32u); plane++) {
    let widths = planeAttributes(plane, WIDTHS);
    mask |= u32(abs(signedDistance(plane, point)) <= select(widths.x, widths.y, wide)) << (plane - first);
  }
  return mask;
}

fn inPlane(local: array<f32, DIM>) -> vec2f {
#if ${dim > 2}
  return vec2f(local[1], local[2]);
#else
  return vec2f(local[1], 0.0);
#endif
}

// Counted from the grid's first cell, or -1.
fn cellAt(grid: vec4f, size: vec2f, place: vec2f) -> i32 {
  let cell = (place - grid.xy) * grid.z;
  return select(-1, i32(cell.y) * i32(size.x) + i32(cell.x), all(cell >= vec2f()) && all(cell < size));
}

// The peak and clutter densities at a place in a plane.
fn supportAt(plane: u32, place: vec2f) -> vec2f {
  let grid = planeAttributes(plane, SUPPORT);
  let cell = cellAt(grid, planeAttributes(plane, SIZES).xy, place);
  let at = u32(grid.w) + u32(max(cell, 0));
  let texel = bitcast<vec4f>(textureLoad(supports, vec2u((at >> 1u) & 1023u, at >> 11u), 0));
  return select(vec2f(), select(texel.xy, texel.zw, (at & 1u) == 1u), cell >= 0);
}

// `square` is the squared distance in scales.
fn kernel(square: f32) -> f32 {
  let base = 1.0 / (1.0 + square / ${tail});
  return base * base * base;
}

#if ${!hard}
// For each plane, its core cells, its shoulder cells and its profile.
@group(0) @binding(7) var<storage, read_write> tallies: array<atomic<u32>>;

fn tally(thread: u32, plane: u32, point: Point, total: f32, unexplained: f32) {
  let local = inFrame(plane, point);
  let place = inPlane(local);
  let widths = planeAttributes(plane, WIDTHS);
  let gap = abs(local[0]);
  let square = (gap / widths.z) * (gap / widths.z);
  let peak = supportAt(plane, place).x;
  let share = select(0.0, min(1.0, peak * kernel(square) / total), abs(signedDistance(plane, point)) <= widths.x);
  if (share > 0.0) {
    var terms = momentTerms(local, share * (${tail} + 1.0) / (${tail} + square));
    terms[EXTRAS_AT] = share;
    terms[EXTRAS_AT + 1u] = -log(max(1.0 - share, ${leastRest}));
    addTerms(thread, plane, terms);
  }

  let vote = u32((widths.w * share + unexplained) * ${tallyUnit} + 0.5);
  let grid = planeAttributes(plane, GRID);
  let size = planeAttributes(plane, SIZES).zw;
  let cells = u32(size.x * size.y);
  let cell = cellAt(grid, size, place);
  if (cell >= 0 && gap <= ${shoulder} * widths.z) {
    let inCore = gap <= ${core} * widths.z;
    let others = u32(max(0.0, unexplained - (1.0 - widths.w) * share) * ${tallyUnit} + 0.5);
    atomicAdd(&tallies[u32(grid.w) + select(cells, 0u, inCore) + u32(cell)], select(others, vote, inCore));
  }
  let profile = planeAttributes(plane, PROFILE);
  // The square's exponent counts half octaves of the distance.
  let bin = max(bitcast<u32>(square) >> 23u, 126u) - 126u;
  if (gap < profile.x && bin < ${profileBins}u && peak >= profile.y) {
    atomicAdd(&tallies[u32(grid.w) + 2u * cells + select(0u, ${profileBins}u, local[0] > 0.0) + bin], vote);
  }
}
#endif

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = runOf(id.x);
  for (var index = run.x; index < run.y; index += WORKGROUP) {
    var point: Point;
    let valid = loadPoint(index, &point);
    var sum = 0.0;
    var trusted = 0.0;
    var best = 0.0;
    var clutter = 0.0;
    var label = 0u;
    var labelled: array<f32, DIM>;
    for (var first = 0u; first < planes; first += 32u) {
      for (var mask = select(0u, nearPlanes(first, point, false), valid); mask != 0u; mask &= mask - 1u) {
        let plane = first + firstTrailingBit(mask);
        let local = inFrame(plane, point);
        let widths = planeAttributes(plane, WIDTHS);
        let support = supportAt(plane, inPlane(local));
        let density = support.x * kernel((local[0] / widths.z) * (local[0] / widths.z));
        sum += density;
        trusted += widths.w * density;
        if (density > best) {
          best = density;
          clutter = support.y;
          label = plane;
          labelled = local;
        }
      }
    }
    labels[index] = select(-1, i32(label), best > clutter);
#if ${hard}
    if (best > clutter) {
      addTerms(id.x, label, momentTerms(labelled, 1.0));
    }
#else
    let total = max(sum + clutter, 1e-37);
    let unexplained = max(0.0, 1.0 - trusted / total);
    for (var first = 0u; first < planes; first += 32u) {
      for (var mask = select(0u, nearPlanes(first, point, unexplained >= ${leastVote}), valid); mask != 0u; mask &= mask - 1u) {
        tally(id.x, first + firstTrailingBit(mask), point, total, unexplained);
      }
    }
#endif
  }
  flushSums(id.x, planes);
}
