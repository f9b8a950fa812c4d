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

fn addPoint(index: u32, plane: u32) {
  if (index >= settings.points || plane == NONE) {
    return;
  }
  let point = pointAt(points, index);
  let grid = tableWords(planes, plane * RECORD);
  var place = vec3f();
#for k < ${3}
  let axis${k} = headAt(planes, plane * RECORD + 1u + ${k}u * HEAD_QUADS);
  place[${k}] = axis${k}.number + inner(axis${k}.vector, point);
#endfor
  let beyond = vec3u(abs(place) > bitcast<vec3f>(grid.yzw));
  for (var rest = select(0u, beyond.x + 2u * beyond.y, grid.x == 0u) + 4u * beyond.z; rest != 0u; rest &= rest - 1u) {
    let k = firstTrailingBit(rest);
    let value = select(select(place.x, place.y, k == 1u), place.z, k == 2u);
    // The bits of positive floats sort as they do.
    atomicMax(&sums[6u * plane + k + select(0u, 3u, value < 0.0)], bitcast<u32>(abs(value)));
  }
  if (grid.x == 0u) {
    return;
  }
  let pixel = vec2u(clamp(place.xy, vec2f(0.0), vec2f(PIXELS * grid.xy - 1u)));
  let cell = pixel / PIXELS;
  let within = pixel - PIXELS * cell;
  let at = settings.firstCell + 2u * (grid.z + cell.y * grid.x + cell.x);
  atomicAdd(&sums[at], 1u);
  atomicOr(&sums[at + 1u], 1u << (within.x + PIXELS * within.y));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  var rest = tableWords(labels, id.x);
  for (var k = 0u; k < 4u; k++) {
    addPoint(4u * id.x + k, rest.x);
    rest = rest.yzwx;
  }
}
