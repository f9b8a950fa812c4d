// One pass of a stable radix sort by 40 bits: a key, and below it the hash. Each thread has a run of items and its own
// counters. It first counts its digits; once the counters are scanned, they say where its items go.
struct Settings {
  count: u32,
  threads: u32,
  run: u32,
  shift: u32,
  mask: u32,
  moving: u32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<storage, read> items: array<vec2u>;
@group(0) @binding(2) var<storage, read_write> counters: array<u32>;
@group(0) @binding(3) var<storage, read_write> moved: array<vec2u>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let end = min(settings.count, (id.x + 1u) * settings.run);
  for (var at = id.x * settings.run; at < end; at++) {
    let item = items[at];
    let low = ((item.x << 8u) | (item.y >> 24u)) >> settings.shift;
    let digit = select(item.x >> (settings.shift - 8u), low, settings.shift < 8u) & settings.mask;
    let counter = digit * settings.threads + id.x;
    let place = counters[counter];
    counters[counter] = place + 1u;
    if (settings.moving != 0u) {
      moved[place] = item;
    }
  }
}
