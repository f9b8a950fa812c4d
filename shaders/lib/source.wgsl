// A caller's f32 points, through a binding that may hold only some of them. Needs point.wgsl.
struct Window {
  // The points in the binding, and the element at which the first starts.
  first: u32,
  end: u32,
  offset: u32,
  stride: u32,
}

@group(0) @binding(0) var<storage, read> source: array<u32>;
@group(0) @binding(1) var<uniform> window: Window;

fn sourceBits(index: u32, axis: u32) -> u32 {
  return source[window.offset + (index - window.first) * window.stride + axis];
}
