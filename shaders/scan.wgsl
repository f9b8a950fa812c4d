// One level of an exclusive prefix sum. Each thread adds up its block or, once those sums are scanned, scans the block.
struct Settings {
  count: u32,
  block: u32,
  spreading: u32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<storage, read_write> values: array<u32>;
@group(0) @binding(2) var<storage, read_write> sums: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let first = id.x * settings.block;
  if (first >= settings.count) {
    return;
  }
  var sum = sums[id.x];
  for (var at = first; at < min(settings.count, first + settings.block); at++) {
    let value = values[at];
    if (settings.spreading != 0u) {
      values[at] = sum;
    }
    sum += value;
  }
  sums[id.x] = sum;
}
