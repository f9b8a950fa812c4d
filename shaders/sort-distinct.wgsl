// Gathers the points in their order, but for repeats. Each thread first counts those of its run. Once the counts are
// scanned, and `option` says so, it writes them out.
#include "lib/sorting.wgsl"

@group(0) @binding(4) var order: Words;
@group(0) @binding(5) var<storage, read_write> counts: array<u32>;
// How many points are valid and how many distinct, and then the keys of those.
@group(0) @binding(6) var<storage, read_write> found: array<u32>;
@group(0) @binding(7) var sink: texture_storage_2d<rgba32uint, write>;
// Where each distinct point's copies start in the order.
@group(0) @binding(8) var copies: texture_storage_2d<r32uint, write>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = runOf(id.x);
  if (run.x == run.y) {
    return;
  }
  var next = 0u;
  if (settings.option == 0u) {
    for (var at = run.x; at < run.y; at++) {
      next += u32(wordAt(order, at) < REPEAT);
    }
    counts[id.x] = next;
    return;
  }
  next = counts[id.x];
  var valid = run.x;
  for (var at = run.x; at < run.y; at++) {
    let word = wordAt(order, at);
    if (word < REPEAT) {
#for q < ${quads}
      textureStore(sink, texelOf(next, ${q}u), texelAt(points, texelOf(word, ${q}u)));
#endfor
      textureStore(copies, spotOf(next), vec4u(at));
      found[2u + next] = coupleAt(items, at).x;
      next++;
    }
    valid += u32(word < INVALID);
  }
  if (valid > run.x && (valid == settings.count || wordAt(order, valid) >= INVALID)) {
    found[0] = valid;
    found[1] = next;
    textureStore(copies, spotOf(next), vec4u(valid));
  }
}
