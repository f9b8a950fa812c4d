// The final order of the items: those that the radix sort left tied go by their coordinates.
// `option` is the most that do, a power of two. A constant would have the search unrolled, and run for every item.
#include "lib/sorting.wgsl"

@group(0) @binding(4) var order: texture_storage_2d<r32uint, write>;

// -1, 0 or 1, by the first coordinate in which they differ.
fn compare(a: Point, b: Point) -> i32 {
  var sign = 0;
#for k < ${dim}
  let x${k} = a[${k >> 2}][${k & 3}];
  let y${k} = b[${k >> 2}][${k & 3}];
  sign = select(sign, i32(x${k} > y${k}) - i32(x${k} < y${k}), sign == 0);
#endfor
  return sign;
}

// Before the first item, `at` wraps round.
fn itemAt(at: u32) -> vec2u {
  let safe = min(at, settings.count - 1u);
  return select(vec2u(NONE), coupleAt(items, safe), at == safe);
}

// In the 40 bits that were sorted by.
fn areTied(a: vec2u, b: vec2u) -> bool {
  return ((a.x ^ b.x) | ((a.y ^ b.y) & ~INDEX_MASK)) == 0u;
}

fn placeAmongTied(at: u32) {
  let item = itemAt(at);
  var first = at;
  var last = at;
  for (var step = settings.option; step > 0u; step >>= 1u) {
    first -= select(0u, step, areTied(itemAt(first - step), item));
    last += select(0u, step, areTied(itemAt(last + step), item));
  }
  // Too many keep their order, and each meets only the one before.
  let areMany = last - first >= settings.option;
  first = select(first, max(first + 1u, at) - 1u, areMany);
  last = select(last, at, areMany);
  let own = pointAt(points, item.y & INDEX_MASK);
  var place = first;
  var word = item.y & INDEX_MASK;
  for (var other = first; other <= last; other++) {
    let sign = compare(pointAt(points, itemAt(other).y & INDEX_MASK), own);
    place += u32(sign < i32(other < at));
    word |= select(0u, REPEAT, sign == 0 && other < at);
  }
  textureStore(order, spotOf(select(place, at, areMany)), vec4u(word));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let run = runOf(id.x);
  var before = itemAt(run.x - 1u);
  var item = itemAt(run.x);
  // A bit for each item of the run, which has up to 32.
  var tied = 0u;
  for (var at = run.x; at < run.y; at++) {
    let after = itemAt(at + 1u);
    if (item.x != NONE && (areTied(item, before) || areTied(item, after))) {
      tied |= 1u << (at - run.x);
    } else {
      textureStore(order, spotOf(at), vec4u((item.y & INDEX_MASK) | select(0u, INVALID, item.x == NONE)));
    }
    before = item;
    item = after;
  }
  // Apart, as llvmpipe goes through a branch even where no thread takes it.
  for (; tied != 0u; tied &= tied - 1u) {
    placeAmongTied(run.x + firstTrailingBit(tied));
  }
}
