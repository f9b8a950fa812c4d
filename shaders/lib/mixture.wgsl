// The tables of src/kernels/mixture.ts, and the heavy-tailed kernel. Parameters: freedom, cut.
#include "vector.wgsl"

const TILE_QUADS = HEAD_QUADS + 1u;
const PAIR_QUADS = HEAD_QUADS + 2u;
const NO_PAIR = 0xffffffffu;

struct Settings {
  count: u32,
  // Whether the points vote in profiles, or in the hard pass the most copies that a point may have.
  option: u32,
  // As in fours.wgsl.
  lanes: u32,
  cut: f32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var points: Quads;
@group(0) @binding(2) var tiles: Quads;
@group(0) @binding(3) var pairs: Quads;

// The kernel at z scales from a plane is the cube of this.
fn falloff(z: f32) -> f32 {
  return 1.0 / (1.0 + z * z * ${1 / freedom});
}

// `words` starts with a pair's peak and inverse scale.
fn densityAt(gap: f32, words: vec4f) -> f32 {
  let z = gap * words.y;
  let part = falloff(z);
  return select(0.0, words.x * (part * part * part), (abs(z) <= ${cut}) & (abs(gap) <= settings.cut));
}
