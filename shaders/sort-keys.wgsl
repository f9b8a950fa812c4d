// Each point's item, as in lib/items.wgsl. See src/kernels/curve.ts.
#include "lib/vector.wgsl"
#include "lib/curve.wgsl"

struct Settings {
  count: u32,
  // The points a thread.
  run: u32,
}

@group(0) @binding(0) var points: Quads;
@group(0) @binding(1) var<uniform> given: Curve;
@group(0) @binding(2) var<uniform> settings: Settings;
@group(0) @binding(3) var<storage, read_write> items: array<vec2u>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  curve = given;
  let end = min(settings.count, (id.x + 1u) * settings.run);
  for (var at = id.x * settings.run; at < end; at++) {
    let point = pointAt(points, at);
    let place = placeOf(point);
    var within = 0u;
#for k < ${dim}
    within = 7u * within + u32(8.0 * fract(place[${k >> 2}][${k & 3}]));
#endfor
    items[at] = vec2u(select(NONE, keyOf(place), isValid(points, at)), (within << 24u) | at);
  }
}
