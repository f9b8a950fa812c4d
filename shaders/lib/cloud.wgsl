// Reading a cloud. Each workgroup takes one run of a slice's points, and its threads stride through the run side by side.
#include "point.wgsl"
#include "words.wgsl"

struct Slice {
  first: u32,
  end: u32,
  run: u32,
  threads: u32,
}

@group(0) @binding(0) var points: Quads;
@group(0) @binding(1) var<uniform> slice: Slice;

// False for a point that takes part in nothing.
fn loadPoint(index: u32, point: ptr<function, Point>) -> bool {
  var valid = true;
  for (var quad = 0u; quad < QUADS; quad++) {
    let bits = texelAt(points, texelOf(index, quad));
    valid &= allFinite(bits);
    (*point)[quad] = bitcast<vec4f>(bits);
  }
  return valid;
}

// A thread's first point and the end of its run. It steps by WORKGROUP.
fn runOf(thread: u32) -> vec2u {
  let start = slice.first + (thread / WORKGROUP) * slice.run;
  return vec2u(start + thread % WORKGROUP, min(start + slice.run, slice.end));
}
