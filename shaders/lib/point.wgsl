// A point is QUADS vectors, padded with zeros. A chunk of a cloud is a texture with 1024 points a row.
// Parameters: dim.
const DIM = ${dim}u;
const QUADS = (DIM + 3u) / 4u;
const WORKGROUP = 64u;
alias Point = array<vec4f, QUADS>;

fn texelOf(index: u32, quad: u32) -> vec2u {
  return vec2u((index & 1023u) * QUADS + quad, index >> 10u);
}

// Tests the bits, because a compiler may assume that no float is NaN.
fn allFinite(bits: vec4u) -> bool {
  return all((bits & vec4u(0x7f800000u)) != vec4u(0x7f800000u));
}
