// Reading textures, which hold four words a texel or one. Parameters: readsStorage, as in src/kernels/webgpu/runtime.ts.

// In place of a key, so that invalid points sort last, and of a label.
const NONE = 0xffffffffu;

#if ${readsStorage}
alias Quads = texture_storage_2d<rgba32uint, read>;
alias Words = texture_storage_2d<r32uint, read>;
#else
alias Quads = texture_2d<u32>;
alias Words = texture_2d<u32>;
#endif

// A list has 1024 texels a row.
fn spotOf(at: u32) -> vec2u {
  return vec2u(at & 1023u, at >> 10u);
}

fn texelAt(quads: Quads, spot: vec2u) -> vec4u {
#if ${readsStorage}
  return textureLoad(quads, spot);
#else
  return textureLoad(quads, spot, 0);
#endif
}

fn wordAt(list: Words, at: u32) -> u32 {
#if ${readsStorage}
  return textureLoad(list, spotOf(at)).x;
#else
  return textureLoad(list, spotOf(at), 0).x;
#endif
}
