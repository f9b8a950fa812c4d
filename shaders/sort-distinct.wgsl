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
  // Four points are read before any is written. They lie far apart, so their waits for memory overlap.
  for (var first = run.x; first < run.y; first += 4u) {
#for n < ${4}
    let word${n} = select(INVALID, wordAt(order, min(first + ${n}u, run.y - 1u)), first + ${n}u < run.y);
#endfor
#for n < ${4}
#for q < ${quads}
    let texel${n}_${q} = texelAt(points, texelOf(word${n} & INDEX_MASK, ${q}u));
#endfor
#endfor
    // A run starts at an even place, and so at a texel's first item.
    let keys = vec4u(texelAt(items, spotOf(first >> 1u)).xz, texelAt(items, spotOf(min(first + 2u, run.y - 1u) >> 1u)).xz);
#for n < ${4}
    if (word${n} < REPEAT) {
#for q < ${quads}
      textureStore(sink, texelOf(next, ${q}u), texel${n}_${q});
#endfor
      textureStore(copies, spotOf(next), vec4u(first + ${n}u));
      found[2u + next] = keys[${n}];
      next++;
    }
    valid += u32(word${n} < INVALID);
#endfor
  }
  if (valid > run.x && (valid == settings.count || wordAt(order, valid) >= INVALID)) {
    found[0] = valid;
    found[1] = next;
    textureStore(copies, spotOf(next), vec4u(valid));
  }
}
