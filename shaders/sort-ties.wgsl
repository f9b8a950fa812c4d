// The final order of the items: those that the radix sort left tied go by their coordinates.
// `option.x` is the most that do, a power of two. A constant would have the search unrolled, and run for every item.
#include "lib/sorting.wgsl"

@group(0) @binding(4) var order: texture_storage_2d<r32uint, write>;

// The 40 bits that were sorted by. Before the first item, `at` wraps round.
fn rankAt(at: u32) -> vec2u {
  let safe = min(at, settings.count - 1u);
  return select(vec2u(NONE), coupleAt(items, safe) >> vec2u(0u, 24u), at == safe);
}

fn placeAmongTied(at: u32) -> u32 {
  let rank = rankAt(at);
  var first = at;
  var last = at;
  for (var step = settings.option.x; step > 0u; step >>= 1u) {
    first -= select(0u, step, all(rankAt(first - step) == rank));
    last += select(0u, step, all(rankAt(last + step) == rank));
  }
  if (last - first >= settings.option.x) {
    return at;
  }
  let own = pointAt(points, at);
  var place = first;
  for (var other = first; other <= last; other++) {
    place += u32(compare(pointAt(points, other), own) < i32(other < at));
  }
  return place;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = runOf(id.x);
  var before = rankAt(run.x - 1u);
  var rank = rankAt(run.x);
  // A bit for each item of the run, which has up to 32.
  var tied = 0u;
  for (var at = run.x; at < run.y; at++) {
    let after = rankAt(at + 1u);
    if (rank.x != NONE && (all(rank == before) || all(rank == after))) {
      tied |= 1u << (at - run.x);
    } else {
      textureStore(order, spotOf(at), vec4u(at));
    }
    before = rank;
    rank = after;
  }
  // Apart, as llvmpipe goes through a branch even where no thread takes it.
  for (; tied != 0u; tied &= tied - 1u) {
    let at = run.x + firstTrailingBit(tied);
    textureStore(order, spotOf(placeAmongTied(at)), vec4u(at));
  }
}
