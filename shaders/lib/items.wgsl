// An item of the sort is a point's key on the curve, and its tag: its index under its place within the key's cell.
// Items are written to a buffer, and read from a copy of that in a texture, two to a texel. llvmpipe is quickest at both.
// Needs words.wgsl.
const INDEX_MASK = 0xffffffu;

fn itemAt(items: Quads, at: u32) -> vec2u {
  let two = texelAt(items, spotOf(at >> 1u));
  return select(two.xy, two.zw, (at & 1u) == 1u);
}
