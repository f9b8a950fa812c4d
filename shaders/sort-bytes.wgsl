// A radix pass by eight bits, for a few threads with long runs. It needs textures that can be both read and written.
#include "lib/radix.wgsl"

// A row for each thread, and last one of totals.
@group(0) @binding(3) var counters: texture_storage_2d<r32uint, read_write>;

fn counterOf(digit: u32, thread: u32) -> u32 {
  return textureLoad(counters, vec2u(digit, thread)).x;
}

fn setCounter(digit: u32, thread: u32, value: u32) {
  textureStore(counters, vec2u(digit, thread), vec4u(value));
}

// Returns what each digit's counter was. Both are read first, so that neither read waits for a write.
fn countTwo(digits: vec2u, thread: u32) -> vec2u {
  let places = vec2u(counterOf(digits.x, thread), counterOf(digits.y, thread) + u32(digits.x == digits.y));
  setCounter(digits.x, thread, places.x + 1u);
  setCounter(digits.y, thread, places.y + 1u);
  return places;
}

fn count(thread: u32, shift: u32) {
  let run = runOf(thread);
  for (var digit = 0u; digit < DIGITS; digit++) {
    setCounter(digit, thread, 0u);
  }
  for (var at = run.x; at < run.y; at++) {
    countTwo(digitsOf(texelAt(items, spotOf(at)), shift), thread);
  }
}

fn scan(digit: u32, threads: u32) {
  var sum = 0u;
  for (var thread = 0u; thread <= threads; thread++) {
    let own = counterOf(digit, thread);
    setCounter(digit, thread, sum);
    sum += own;
  }
}

fn scatter(thread: u32, threads: u32, shift: u32) {
  let run = runOf(thread);
  var lesser = 0u;
  for (var digit = 0u; digit < DIGITS; digit++) {
    setCounter(digit, thread, counterOf(digit, thread) + lesser);
    lesser += counterOf(digit, threads);
  }
  for (var at = run.x; at < run.y; at++) {
    let two = texelAt(items, spotOf(at));
    let places = countTwo(digitsOf(two, shift), thread);
    moved[places.x] = two.xy;
    moved[places.y] = two.zw;
  }
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (settings.stage == SCANNING) {
    scan(id.x, settings.threads);
  } else if (id.x >= settings.threads) {
    return;
  } else if (settings.stage == COUNTING) {
    count(id.x, settings.shift);
  } else {
    scatter(id.x, settings.threads, settings.shift);
  }
}
