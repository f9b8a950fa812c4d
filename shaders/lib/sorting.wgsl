// What the stages after the radix sort share. Each thread has a run of the sorted items.
#include "vector.wgsl"
#include "items.wgsl"

struct Settings {
  count: u32,
  run: u32,
  // What each stage makes of this, it says.
  option: u32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var items: Quads;
@group(0) @binding(3) var points: Quads;

fn runOf(thread: u32) -> vec2u {
  return min(vec2u(thread, thread + 1u) * settings.run, vec2u(settings.count));
}
