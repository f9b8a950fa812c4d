// Gives every point that was sorted the plane of its distinct point. `settings.option` is the points a thread.
#include "lib/mixture.wgsl"
#include "lib/items.wgsl"

@group(0) @binding(4) var states: Quads;
@group(0) @binding(5) var order: Words;
// How many distinct points come before each thread's run.
@group(0) @binding(6) var<storage, read> ranks: array<u32>;
@group(0) @binding(7) var<storage, read_write> labels: array<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let end = min(settings.count, (id.x + 1u) * settings.option);
  var next = ranks[min(id.x, (settings.count - 1u) / settings.option)];
  for (var at = id.x * settings.option; at < end; at++) {
    let word = wordAt(order, at);
    next += u32(word < REPEAT);
    let pair = select(coupleAt(states, max(next, 1u) - 1u).x, NO_PAIR, word >= INVALID);
    let plane = tableQuad(pairs, select(pair, 0u, pair == NO_PAIR) * PAIR_QUADS + HEAD_QUADS).w;
    labels[word & INDEX_MASK] = select(u32(plane), NONE, pair == NO_PAIR);
  }
}
