// What the search's stages share: a cell's sample, and its window histograms. See src/kernels/search.ts.
// Parameters: firstWindow, reach, nullContrast, saltMask.
#include "vector.wgsl"
#include "hash.wgsl"

struct Settings {
  count: u32,
  seed: u32,
  firstHinted: u32,
}

struct Centre {
  mean: Point,
  // The root mean square of the points' spread along one axis.
  spread: f32,
}

// Relative to the cell's mean.
struct Plane {
  normal: Point,
  offset: f32,
  score: f32,
}

struct Cell {
  first: u32,
  // From one point of the sample to the next, in 256ths.
  step: u32,
  size: u32,
  draws: u32,
  finest: f32,
  widest: f32,
  steps: u32,
  salt: u32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var points: Quads;
@group(0) @binding(2) var cells: Quads;
@group(0) @binding(3) var<storage, read_write> centres: array<Centre>;

var<private> cell: Cell;
var<private> centre: Centre;
var<private> state: u32;
var<private> reach: f32;

fn enter(index: u32) {
  let a = vec4u(tableQuad(cells, 2u * index));
  let b = tableQuad(cells, 2u * index + 1u);
  cell = Cell(a.x, (a.y << 8u) / a.z, a.z, a.w, b.x, b.y, u32(b.z), u32(b.w));
}

fn samplePoint(i: u32) -> Point {
  return addScaled(pointAt(points, cell.first + ((i * cell.step) >> 8u)), centre.mean, -1.0);
}

fn below(limit: u32) -> u32 {
  state = hash(state + 1u);
  return ((state >> 16u) * limit) >> 16u;
}

fn randomVector() -> Point {
  var vector: Point;
#for k < ${dim}
  vector[${k >> 2}][${k & 3}] = f32(below(1024u)) - 511.5;
#endfor
  return vector;
}

// Windows come in octaves, so each climber has its own phase. A fixed window sets the phase.
fn enterAs(climber: u32, home: u32) {
  enter(home);
  centre = centres[home];
  state = hash(settings.seed + ((cell.salt + climber) & ${saltMask}u));
  reach = ${reach} * centre.spread * exp2(f32(below(1024u)) / 1024.0 - 0.5);
}

// The binomial log-likelihood ratio of a window against a sideband that is `span` half-widths wide.
fn contrast(inside: f32, beside: f32, span: f32) -> f32 {
  let odds = 2.0 * ${nullContrast} / span;
  let share = (1.0 + odds) / (inside + beside);
  let ratio = inside * log(inside * share / odds) + beside * log(max(beside, 0.5) * share);
  return select(0.0, ratio, inside > odds * beside);
}

// The half-width of most contrast, and that contrast. Any DIM points fit a plane, so they do not count.
fn chooseWindow(plane: Plane) -> vec2f {
  // A word a bin, with a half for each side. Adding under a mask keeps them in registers.
  var bins = array<vec4u, 4>();
  var within = 0u;
  let scale = 1.0 / reach;
  for (var start = 0u; start < cell.size; start += 15u) {
    // The same in nibbles, which fifteen points cannot overflow. Word k has the bins from 4k on.
    var nibbles = vec4u();
    for (var i = start; i < min(cell.size, start + 15u); i++) {
      let gap = (inner(samplePoint(i), plane.normal) - plane.offset) * scale;
      let near = u32(abs(gap) < 1.0);
      let bin = min(126u - (bitcast<u32>(abs(gap)) >> 23u), 15u);
      let vote = near << (4u * (bin & 3u) + select(16u, 0u, gap < 0.0));
      nibbles += select(vec4u(), vec4u(vote), vec4u(0u, 1u, 2u, 3u) == vec4u(bin >> 2u));
      within += near;
    }
#for row < ${4}
    bins[${row}] += (vec4u(nibbles[${row}]) >> vec4u(0u, 4u, 8u, 12u)) & vec4u(0xf000fu);
#endfor
  }
  var inside = f32(within) - f32(DIM);
  var best = vec2f(max(cell.finest, min(cell.widest, reach / ${2 ** firstWindow})), 0.0);
  var sides = vec2f();
  var span = 0.0;
  var halfWidth = reach;
  for (var window = 1u; window < 16u; window++) {
    let band = vec2f(vec2u(bins[0].x & 0xffffu, bins[0].x >> 16u));
    bins = array(vec4u(bins[0].yzw, bins[1].x), vec4u(bins[1].yzw, bins[2].x), vec4u(bins[2].yzw, bins[3].x), bins[3].yzww);
    halfWidth *= 0.5;
    span = 2.0 * span + 1.0;
    sides += band;
    inside -= band.x + band.y;
    if (inside <= 0.0 || halfWidth < cell.finest) {
      break;
    }
    let score = max(contrast(inside, max(band.x, band.y), 1.0), contrast(inside, max(sides.x, sides.y), span));
    if (score > best.y && window >= ${firstWindow}u && halfWidth <= cell.widest) {
      best = vec2f(halfWidth, score);
    }
  }
  return best;
}
