// A radix pass by four bits, whose counters stay in registers. It suits many threads with short runs.
#include "lib/radix.wgsl"

@group(0) @binding(3) var<storage, read_write> counters: array<u32>;

// Masks keep a counter for each digit in a register.
alias Counters = array<vec4u, 4>;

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
  let run = runOf(id.x);
  if (id.x >= threads) {
    return;
  }
  if (settings.stage == COUNTING) {
    let counts = count(run.x, run.y, shift);
#for digit < ${16}
    counters[${digit}u * threads + id.x] = counts[${digit >> 2}][${digit & 3}];
#endfor
    return;
  }
  var next = Counters();
#for digit < ${16}
  next[${digit >> 2}][${digit & 3}] = counters[${digit}u * threads + id.x];
#endfor
  for (var at = run.x; at < run.y; at++) {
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
