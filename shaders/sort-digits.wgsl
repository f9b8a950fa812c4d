// One pass of a stable radix sort by 40 bits: a key, and below it the top of the tag. Each thread has a run of items and
// its own counters. It first counts its digits; once the counters are scanned, they say where its items go.
// Parameters: digits.
#include "lib/words.wgsl"

const DIGITS = ${digits}u;

struct Settings {
  count: u32,
  threads: u32,
  run: u32,
  shift: u32,
  moving: u32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var keys: texture_2d<u32>;
@group(0) @binding(2) var tags: texture_2d<u32>;
@group(0) @binding(3) var<storage, read_write> counters: array<u32>;
@group(0) @binding(4) var movedKeys: texture_storage_2d<r32uint, write>;
@group(0) @binding(5) var movedTags: texture_storage_2d<r32uint, write>;

fn digitOf(key: u32, tag: u32, shift: u32) -> u32 {
  return select(key >> (shift - 8u), ((key << 8u) | (tag >> 24u)) >> shift, shift < 8u) & (DIGITS - 1u);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let threads = settings.threads;
  let shift = settings.shift;
  let first = id.x * settings.run;
  let end = min(settings.count, first + settings.run);
  if (id.x >= threads) {
    return;
  }
  var next = array<u32, DIGITS>();
  if (settings.moving == 0u) {
    for (var at = first; at < end; at++) {
      next[digitOf(wordAt(keys, at), wordAt(tags, at), shift)]++;
    }
    for (var digit = 0u; digit < DIGITS; digit++) {
      counters[digit * threads + id.x] = next[digit];
    }
    return;
  }
  for (var digit = 0u; digit < DIGITS; digit++) {
    next[digit] = counters[digit * threads + id.x];
  }
  for (var at = first; at < end; at++) {
    let key = wordAt(keys, at);
    let tag = wordAt(tags, at);
    let digit = digitOf(key, tag, shift);
    let place = next[digit];
    next[digit] = place + 1u;
    textureStore(movedKeys, spotOf(place), vec4u(key));
    textureStore(movedTags, spotOf(place), vec4u(tag));
  }
}
