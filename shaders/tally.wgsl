// Each plane's extents and occupancy grid, as src/kernels/tally.ts lays them out. A thread takes one texel of four labels.
#include "lib/point.wgsl"

const PIXELS = ${pixels}u;
// A plane's texels: its grid, the three shifts, the three floors, and then the three axes.
const RECORD = 3u + 3u * QUADS;

struct Settings {
  points: u32,
  // The extents come first in `sums`, and the cells from here.
  firstCell: u32,
}

@group(0) @binding(0) var points: texture_2d<u32>;
@group(0) @binding(1) var labels: texture_2d<u32>;
@group(0) @binding(2) var planes: texture_2d<u32>;
@group(0) @binding(3) var<uniform> settings: Settings;
@group(0) @binding(4) var<storage, read_write> sums: array<atomic<u32>>;

fn planeTexel(at: u32) -> vec4u {
  return textureLoad(planes, vec2u(at & 1023u, at >> 10u), 0);
}

// The bits of positive floats sort as they do.
fn raise(at: u32, value: f32, least: f32) {
  if (abs(value) > least) {
    atomicMax(&sums[at + select(0u, 3u, value < 0.0)], bitcast<u32>(abs(value)));
  }
}

fn addPoint(index: u32, plane: u32) {
  if (index >= settings.points || plane >= 0x80000000u) {
    return;
  }
  let record = plane * RECORD;
  let grid = planeTexel(record);
  var place = bitcast<vec4f>(planeTexel(record + 1u)).xyz;
  for (var quad = 0u; quad < QUADS; quad++) {
    let point = bitcast<vec4f>(textureLoad(points, texelOf(index, quad), 0));
    let at = record + 3u + quad;
    place += vec3f(
      dot(point, bitcast<vec4f>(planeTexel(at))),
      dot(point, bitcast<vec4f>(planeTexel(at + QUADS))),
      dot(point, bitcast<vec4f>(planeTexel(at + 2u * QUADS))),
    );
  }
  let floors = bitcast<vec4f>(planeTexel(record + 2u));
  raise(6u * plane + 2u, place.z, floors.z);
  if (grid.x == 0u) {
    raise(6u * plane, place.x, floors.x);
    raise(6u * plane + 1u, place.y, floors.y);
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
  var rest = textureLoad(labels, vec2u(id.x & 255u, id.x >> 8u), 0);
  for (var k = 0u; k < 4u; k++) {
    addPoint(4u * id.x + k, rest.x);
    rest = rest.yzwx;
  }
}
