// One pass of a stable radix sort, by four bits of the items' `major` word. Each thread has a run of items and its own
// counters. It first counts its digits; once the counters are scanned, they say where its items go.
#include "lib/words.wgsl"

struct Settings {
  count: u32,
  threads: u32,
  run: u32,
  shift: u32,
  moving: u32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var major: texture_2d<u32>;
@group(0) @binding(2) var minor: texture_2d<u32>;
@group(0) @binding(3) var<storage, read_write> counters: array<u32>;
@group(0) @binding(4) var movedMajor: texture_storage_2d<r32uint, write>;
@group(0) @binding(5) var movedMinor: texture_storage_2d<r32uint, write>;

var<private> next: array<vec4u, 4>;

// A digit's counter, which then goes up. Masks keep the counters in registers.
fn advance(digit: u32) -> u32 {
  var place = vec4u();
  var isDigit: vec4<bool>;
#for row < ${4}
  isDigit = vec4u(0u, 1u, 2u, 3u) + ${4 * row}u == vec4u(digit);
  place |= select(vec4u(), next[${row}], isDigit);
  next[${row}] += vec4u(isDigit);
#endfor
  return place.x | place.y | place.z | place.w;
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
  if (settings.moving == 0u) {
    for (var at = first; at < end; at++) {
      advance((wordAt(major, at) >> shift) & 15u);
    }
#for digit < ${16}
    counters[${digit}u * threads + id.x] = next[${digit >> 2}][${digit & 3}];
#endfor
    return;
  }
#for digit < ${16}
  next[${digit >> 2}][${digit & 3}] = counters[${digit}u * threads + id.x];
#endfor
  for (var at = first; at < end; at++) {
    let word = wordAt(major, at);
    let spot = spotOf(advance((word >> shift) & 15u));
    textureStore(movedMajor, spot, vec4u(word));
    textureStore(movedMinor, spot, vec4u(wordAt(minor, at)));
  }
}
