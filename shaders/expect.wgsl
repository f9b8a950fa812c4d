// The robust E-step: distances, heavy-tailed weights, labels, moments and support tallies in one pass. See src/kernels/mixture.ts.
// Parameters: soft, survey, blocks, unrolled, tail, core, shoulder, profileBins, tallyUnit, leastVote, leastRest.
#include "lib/cloud.wgsl"
#include "lib/planes.wgsl"
#include "lib/moments.wgsl"

// A plane's attributes. A grid is its corner, its cells to a unit, and its place in a table.
const WIDTHS = 0u; // The cut, the furthest distance tallied, the scale, the trust.
const SUPPORT = 1u;
const GRID = 2u;
const SIZES = 3u; // Of the support, then of the grid.
const BULK = 4u; // Its least density.
const BALL = 5u; // Holds all that a soft pass tallies: its centre's first three coordinates, and its radius squared.

@group(0) @binding(4) var<uniform> planes: u32;
@group(0) @binding(5) var<storage, read_write> labels: array<i32>;
// Each cell's peak and clutter densities, two cells to a texel.
@group(0) @binding(6) var supports: texture_2d<u32>;

#if ${unrolled}
// The planes' equations and widths again, which each thread copies once. On llvmpipe, reading a uniform costs more than using it.
@group(0) @binding(7) var<uniform> firstPlanes: array<vec4f, ${2 * unrolled}>;
#for j < ${unrolled}
var<private> equation${j}: vec4f;
var<private> widths${j}: vec2f;
#endfor
#endif

// A bit for each of BLOCK planes: those within their cut of a point, and those within their furthest distance.
// Finding them is the same in every lane, and all else runs only for the few that pass.
const BLOCK = 128u;
struct Near {
  cut: vec4u,
  wide: vec4u,
}

fn nearPlanes(first: u32, point: Point, valid: bool) -> Near {
  var near: Near;
#if ${unrolled}
  var gap: f32;
#for j < ${unrolled}
  gap = abs(dot(equation${j}, vec4f(point[0].xyz, -1.0)));
  near.cut[${j >> 5}] |= select(0u, 1u << ${j & 31}u, gap <= widths${j}.x);
  near.wide[${j >> 5}] |= select(0u, 1u << ${j & 31}u, gap <= widths${j}.y);
#endfor
#else
  for (var plane = first; plane < min(planes, first + BLOCK); plane++) {
    var within = vec2f(abs(signedDistance(plane, point))) <= planeAttributes(plane, WIDTHS).xy;
#if ${soft}
    let ball = planeAttributes(plane, BALL);
    within &= vec2(dot(point[0].xyz - ball.xyz, point[0].xyz - ball.xyz) <= ball.w);
#endif
    let bit = bitOf(plane - first);
    near.cut |= select(vec4u(), bit, within.x);
    near.wide |= select(vec4u(), bit, within.y);
  }
#endif
  return Near(select(vec4u(), near.cut, valid), select(vec4u(), near.wide, valid));
}

fn bitOf(place: u32) -> vec4u {
  return select(vec4u(), vec4u(1u << (place & 31u)), vec4u(0u, 1u, 2u, 3u) == vec4u(place >> 5u));
}

fn isEmpty(mask: vec4u) -> bool {
  return (mask.x | mask.y | mask.z | mask.w) == 0u;
}

// The place of the lowest bit, or 0 where there is none.
fn lowest(mask: vec4u) -> u32 {
  let low = select(vec2u(mask.y, 32u), vec2u(mask.x, 0u), mask.x != 0u);
  let high = select(vec2u(mask.w, 96u), vec2u(mask.z, 64u), mask.z != 0u);
  let word = select(high, low, low.x != 0u);
  return select(word.y + firstTrailingBit(word.x), 0u, word.x == 0u);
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

fn addShare(thread: u32, plane: u32, local: array<f32, DIM>, square: f32, share: f32) {
#if ${soft || survey}
  var terms = momentTerms(local, share * (${tail} + 1.0) / (${tail} + square));
  terms[EXTRAS_AT] = share;
  terms[EXTRAS_AT + 1u] = -log(max(1.0 - share, ${leastRest}));
  addTerms(thread, plane, terms);
#else
  addTerms(thread, plane, momentTerms(local, share));
#endif
}

#if ${soft || survey}
// For each plane, its core cells, its shoulder cells and its profile.
@group(0) @binding(8) var<storage, read_write> tallies: array<atomic<u32>>;

// `own` is the share of the point that is the plane's, and `rest` the share that is clutter to it.
fn tally(plane: u32, local: array<f32, DIM>, square: f32, own: f32, rest: f32, inBulk: bool) {
  let grid = planeAttributes(plane, GRID);
  let size = planeAttributes(plane, SIZES).zw;
  let cells = u32(size.x * size.y);
  let cell = cellAt(grid, size, inPlane(local));
  let votes = vec2u(vec2f(own + rest, rest) * ${tallyUnit} + 0.5);
  if (cell >= 0 && square <= ${shoulder * shoulder}) {
    let inCore = square <= ${core * core};
    atomicAdd(&tallies[u32(grid.w) + select(cells, 0u, inCore) + u32(cell)], select(votes.y, votes.x, inCore));
  }
#if ${soft}
  // The square's exponent counts half octaves of the distance.
  let bin = max(bitcast<u32>(square) >> 23u, 126u) - 126u;
  if (inBulk && bin < ${profileBins}u) {
    atomicAdd(&tallies[u32(grid.w) + 2u * cells + select(0u, ${profileBins}u, local[0] > 0.0) + bin], votes.x);
  }
#endif
}
#endif

// What the planes say of one point.
struct Verdict {
  sum: f32,
  trusted: f32,
  // Of the densest plane.
  best: f32,
  clutter: f32,
  label: u32,
  square: f32,
  local: array<f32, DIM>,
}

// The loops from here on test at their ends. llvmpipe runs a loop that tests at its start once more, with every lane off.
fn weigh(first: u32, point: Point, near: vec4u, verdict: ptr<function, Verdict>) {
  var mask = near;
  loop {
    let plane = first + lowest(mask);
    let local = inFrame(plane, point);
    let widths = planeAttributes(plane, WIDTHS);
    let support = supportAt(plane, inPlane(local));
    let square = (local[0] / widths.z) * (local[0] / widths.z);
    let density = select(support.x * kernel(square), 0.0, isEmpty(mask));
    (*verdict).sum += density;
    (*verdict).trusted += widths.w * density;
    if (density > (*verdict).best) {
      *verdict = Verdict((*verdict).sum, (*verdict).trusted, density, support.y, plane, square, local);
    }
    mask &= ~bitOf(plane - first);
    continuing { break if isEmpty(mask); }
  }
}

#if ${soft || survey}
fn share(thread: u32, first: u32, point: Point, near: Near, verdict: Verdict) {
#if ${soft}
  let total = max(verdict.sum + verdict.clutter, 1e-37);
  let unexplained = 1.0 - verdict.trusted / total;
  var mask = select(near.cut, near.wide, unexplained >= ${leastVote});
#else
  let labelled = verdict.best > verdict.clutter;
  var mask = select(near.wide, near.wide & bitOf(verdict.label - first), labelled);
#endif
  loop {
    let plane = first + lowest(mask);
    let bit = bitOf(plane - first);
    let local = inFrame(plane, point);
    let widths = planeAttributes(plane, WIDTHS);
    let square = (local[0] / widths.z) * (local[0] / widths.z);
    if (!isEmpty(mask)) {
#if ${soft}
      let peak = supportAt(plane, inPlane(local)).x;
      let own = select(min(1.0, peak * kernel(square) / total), 0.0, isEmpty(near.cut & bit));
      if (own > 0.0) {
        addShare(thread, plane, local, square, own);
      }
      tally(plane, local, square, own, max(0.0, unexplained - (1.0 - widths.w) * own), peak >= planeAttributes(plane, BULK).x);
#else
      tally(plane, local, square, f32(labelled), f32(!labelled), false);
#endif
    }
    mask &= ~bit;
    continuing { break if isEmpty(mask); }
  }
}
#endif

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
#for j < ${unrolled}
  equation${j} = firstPlanes[${2 * j}];
  widths${j} = firstPlanes[${2 * j + 1}].xy;
#endfor
  let run = runOf(id.x);
  for (var index = run.x; index < run.y; index += WORKGROUP) {
    var point: Point;
    let valid = loadPoint(index, &point);
    // Without an initialiser, SwiftShader clears it only on the first turn.
    var verdict = Verdict();
#if ${blocks}
    for (var first = 0u; first < planes; first += BLOCK) {
      weigh(first, point, nearPlanes(first, point, valid).cut, &verdict);
    }
#else
    let near = nearPlanes(0u, point, valid);
    weigh(0u, point, near.cut, &verdict);
#endif
    let labelled = verdict.best > verdict.clutter;
    labels[index] = select(-1, i32(verdict.label), labelled);
#if ${!soft}
    if (labelled) {
      addShare(id.x, verdict.label, verdict.local, verdict.square, 1.0);
    }
#endif
#if ${(soft || survey) && blocks}
    for (var first = 0u; first < planes; first += BLOCK) {
      share(id.x, first, point, nearPlanes(first, point, valid), verdict);
    }
#elif ${soft || survey}
    share(id.x, 0u, point, near, verdict);
#endif
  }
  flushSums(id.x, planes);
}
