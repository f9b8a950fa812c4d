// One pass of a stable radix sort, by four bits of the items in lib/items.wgsl. Each thread has a run of texels and its own
// counters. It first counts its digits; once the counters are scanned, they say where its items go.
#include "lib/words.wgsl"

struct Settings {
  texels: u32,
  threads: u32,
  run: u32,
  // Of the digit: in the tag from 0, and in the key from 32.
  shift: u32,
  moving: u32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var items: Quads;
@group(0) @binding(2) var<storage, read_write> counters: array<u32>;
@group(0) @binding(3) var<storage, read_write> moved: array<vec2u>;

// Masks keep a counter for each digit in a register.
alias Counters = array<vec4u, 4>;

fn digitsOf(two: vec4u, shift: u32) -> vec2u {
  return (select(two.yw, two.xz, shift >= 32u) >> vec2u(shift & 31u)) & vec2u(15u);
}

// The counts are nibbles of two words, which are emptied before one can overflow.
fn count(first: u32, end: u32, shift: u32) -> Counters {
  var counts = Counters();
  for (var start = first; start < end; start += 7u) {
    var nibbles = vec2u();
    for (var at = start; at < min(end, start + 7u); at++) {
      let digits = digitsOf(texelAt(items, spotOf(at)), shift);
      let ones = vec2u(1u) << (4u * (digits & vec2u(7u)));
      let high = select(vec2u(), ones, digits >= vec2u(8u));
      nibbles += vec2u(ones.x + ones.y - high.x - high.y, high.x + high.y);
    }
#for row < ${4}
    counts[${row}] += (vec4u(nibbles[${row >> 1}]) >> (vec4u(0u, 4u, 8u, 12u) + ${16 * (row & 1)}u)) & vec4u(15u);
#endfor
  }
  return counts;
}

fn counterOf(next: Counters, digit: u32) -> u32 {
  let isOdd = (digit & 4u) != 0u;
  let row = select(select(next[0], next[1], isOdd), select(next[2], next[3], isOdd), digit >= 8u);
  let half = select(row.xy, row.zw, (digit & 2u) != 0u);
  return select(half.x, half.y, (digit & 1u) != 0u);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let threads = settings.threads;
  let shift = settings.shift;
  let first = id.x * settings.run;
  let end = min(settings.texels, first + settings.run);
  if (id.x >= threads) {
    return;
  }
  if (settings.moving == 0u) {
    let counts = count(first, end, shift);
#for digit < ${16}
    counters[${digit}u * threads + id.x] = counts[${digit >> 2}][${digit & 3}];
#endfor
    return;
  }
  var next = Counters();
#for digit < ${16}
  next[${digit >> 2}][${digit & 3}] = counters[${digit}u * threads + id.x];
#endfor
  for (var at = first; at < end; at++) {
    let two = texelAt(items, spotOf(at));
    let digits = digitsOf(two, shift);
    moved[counterOf(next, digits.x)] = two.xy;
    moved[counterOf(next, digits.y) + u32(digits.x == digits.y)] = two.zw;
#for row < ${4}
    let own${row} = vec4u(0u, 1u, 2u, 3u) + ${4 * row}u;
    next[${row}] += vec4u(own${row} == digits.xxxx) + vec4u(own${row} == digits.yyyy);
#endfor
  }
}
