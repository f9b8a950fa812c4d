// In place of a key, so that invalid points sort last, and of a slot or a label.
const NONE = 0xffffffffu;

// A list of words is a one-channel texture with 1024 a row. llvmpipe reads it four times as fast as a buffer.
fn spotOf(at: u32) -> vec2u {
  return vec2u(at & 1023u, at >> 10u);
}

fn wordAt(list: texture_2d<u32>, at: u32) -> u32 {
  return textureLoad(list, spotOf(at), 0).x;
}
