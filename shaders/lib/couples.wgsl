// A list of couples of words is written to a buffer, and read from a copy of that in a texture, two to a texel. llvmpipe is
// quickest at both. Needs words.wgsl.
fn coupleAt(list: Quads, at: u32) -> vec2u {
  let two = texelAt(list, spotOf(at >> 1u));
  return select(two.xy, two.zw, (at & 1u) == 1u);
}
