// Keeps the points that differ from the one before. Each thread first counts those of its run. Once the counts are
// scanned, and `option.x` says so, it writes them out.
#include "lib/sorting.wgsl"

@group(0) @binding(4) var order: Words;
@group(0) @binding(5) var<storage, read_write> counts: array<u32>;
// How many points are valid and how many distinct, and then the keys of those.
@group(0) @binding(6) var<storage, read_write> found: array<u32>;
@group(0) @binding(7) var sink: texture_storage_2d<rgba32uint, write>;
// Each item's distinct point, or NONE.
@group(0) @binding(8) var slots: texture_storage_2d<r32uint, write>;
// Where each distinct point's copies start in the order.
@group(0) @binding(9) var copies: texture_storage_2d<r32uint, write>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = runOf(id.x);
  if (run.x == run.y) {
    return;
  }
  var before = pointAt(points, wordAt(order, max(run.x, 1u) - 1u));
  var next = 0u;
  if (settings.option.x == 0u) {
    for (var at = run.x; at < run.y; at++) {
      let point = pointAt(points, wordAt(order, at));
      next += u32(at == 0u || compare(point, before) != 0);
      before = point;
    }
    counts[id.x] = next;
    return;
  }
  next = counts[id.x];
  var valid = run.x;
  for (var at = run.x; at < run.y; at++) {
    let item = wordAt(order, at);
    let point = pointAt(points, item);
    let key = coupleAt(items, at).x;
    if (key != NONE && (at == 0u || compare(point, before) != 0)) {
#for q < ${quads}
      textureStore(sink, texelOf(next, ${q}u), bitcast<vec4u>(point[${q}]));
#endfor
      textureStore(copies, spotOf(next), vec4u(at));
      found[2u + next] = key;
      next++;
    }
    textureStore(slots, spotOf(item), vec4u(select(next - 1u, NONE, key == NONE)));
    valid += u32(key != NONE);
    before = point;
  }
  if (valid > run.x && (valid == settings.count || coupleAt(items, valid).x == NONE)) {
    found[0] = valid;
    found[1] = next;
    textureStore(copies, spotOf(next), vec4u(valid));
  }
}
