// Each plane's extents and occupancy grid, as src/kernels/tally.ts lays them out. A thread takes one texel of four labels.
#include "lib/vector.wgsl"

const PIXELS = ${pixels}u;
// A plane's first texel is its columns and rows, its first cell and its floor for heights. With no columns, the middle two are
// its other floors. Then come its three axes.
const RECORD = 1u + 3u * HEAD_QUADS;

struct Settings {
  points: u32,
  // The extents come first in `sums`, and the cells from here.
  firstCell: u32,
}

@group(0) @binding(0) var points: Quads;
@group(0) @binding(1) var labels: Quads;
@group(0) @binding(2) var planes: Quads;
@group(0) @binding(3) var<uniform> settings: Settings;
@group(0) @binding(4) var<storage, read_write> sums: array<atomic<u32>>;

// What one point adds.
struct Mark {
  place: vec3f,
  // A bit for each coordinate that lies beyond its floor.
  beyond: u32,
  // Its cell's first word, or NONE, and its pixel's bit.
  cell: u32,
  pixel: u32,
}

fn markOf(index: u32, label: u32) -> Mark {
  let counts = index < settings.points && label != NONE;
  let record = select(0u, label, counts) * RECORD;
  let point = pointAt(points, select(0u, index, counts));
  let grid = tableWords(planes, record);
  var place = vec3f();
#for k < ${3}
  let axis${k} = headAt(planes, record + 1u + ${k}u * HEAD_QUADS);
  place[${k}] = axis${k}.number + inner(axis${k}.vector, point);
#endfor
  let beyond = vec3u(abs(place) > bitcast<vec3f>(grid.yzw));
  let bits = select(0u, beyond.x + 2u * beyond.y, grid.x == 0u) + 4u * beyond.z;
  let pixel = vec2u(min(max(place.xy, vec2f(0.0)), vec2f(PIXELS * grid.xy - 1u)));
  let cell = pixel / PIXELS;
  let within = pixel - PIXELS * cell;
  let at = settings.firstCell + 2u * (grid.z + cell.y * grid.x + cell.x);
  return Mark(place, select(0u, bits, counts), select(NONE, at, counts & (grid.x != 0u)), 1u << (within.x + PIXELS * within.y));
}

fn oneOf(four: vec4f, n: u32) -> f32 {
  let half = select(four.xy, four.zw, n >= 2u);
  return select(half.x, half.y, (n & 1u) == 1u);
}

// Each kind of atomic has one loop for all four points, as llvmpipe goes through a loop even where no thread needs it.
@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let own = tableWords(labels, id.x);
  var beyond = 0u;
  var places = mat4x4f();
  var cells = vec4u();
  var pixels = vec4u();
#for n < ${4}
  let mark${n} = markOf(4u * id.x + ${n}u, own[${n}]);
  beyond |= mark${n}.beyond << ${4 * n}u;
  places[${n}] = vec4f(mark${n}.place, f32(own[${n}]));
  cells[${n}] = mark${n}.cell;
  pixels[${n}] = mark${n}.pixel;
#endfor
  for (; beyond != 0u; beyond &= beyond - 1u) {
    let bit = firstTrailingBit(beyond);
    let isOdd = (bit & 4u) != 0u;
    let place = select(select(places[0], places[1], isOdd), select(places[2], places[3], isOdd), bit >= 8u);
    let value = oneOf(place, bit & 3u);
    // The bits of positive floats sort as they do.
    atomicMax(&sums[6u * u32(place.w) + (bit & 3u) + select(0u, 3u, value < 0.0)], bitcast<u32>(abs(value)));
  }
  while (any(cells != vec4u(NONE))) {
    if (cells.x != NONE) {
      atomicAdd(&sums[cells.x], 1u);
      atomicOr(&sums[cells.x + 1u], pixels.x);
    }
    cells = vec4u(cells.yzw, NONE);
    pixels = pixels.yzwx;
  }
}
