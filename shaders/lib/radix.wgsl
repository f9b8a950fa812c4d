// One pass of a stable radix sort of the items in items.wgsl. Each thread has a run of texels and its own counters. It first
// counts its digits; once the counters are scanned, they say where its items go. Parameters: digitBits.
#include "words.wgsl"

struct Settings {
  texels: u32,
  threads: u32,
  run: u32,
  // Of the digit: in the tag from 0, and in the key from 32.
  shift: u32,
  stage: u32,
}

const COUNTING = 0u;
const SCANNING = 1u;
const DIGITS = 1u << ${digitBits}u;

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var items: Quads;
@group(0) @binding(2) var<storage, read_write> moved: array<vec2u>;

fn runOf(thread: u32) -> vec2u {
  return min(vec2u(thread, thread + 1u) * settings.run, vec2u(settings.texels));
}

fn digitsOf(two: vec4u, shift: u32) -> vec2u {
  return (select(two.yw, two.xz, shift >= 32u) >> vec2u(shift & 31u)) & vec2u(DIGITS - 1u);
}
