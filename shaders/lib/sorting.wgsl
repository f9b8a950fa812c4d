// What the stages after the radix sort share. Each thread has a run of the sorted items.
#include "vector.wgsl"
#include "items.wgsl"

struct Settings {
  count: u32,
  run: u32,
  // What each stage makes of these, it says.
  option: vec2u,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var items: Quads;
@group(0) @binding(3) var points: Quads;

fn runOf(thread: u32) -> vec2u {
  return min(vec2u(thread, thread + 1u) * settings.run, vec2u(settings.count));
}

// -1, 0 or 1, by the first coordinate in which they differ.
fn compare(a: Point, b: Point) -> i32 {
  var order = 0;
#for k < ${dim}
  let x${k} = a[${k >> 2}][${k & 3}];
  let y${k} = b[${k >> 2}][${k & 3}];
  order = select(order, i32(x${k} > y${k}) - i32(x${k} < y${k}), order == 0);
#endfor
  return order;
}
