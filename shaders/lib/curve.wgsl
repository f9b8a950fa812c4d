// Keys on the curve of src/kernels/curve.ts. It needs vector.wgsl, and a uniform named `curve`.
struct Curve {
  mirror: Point,
  low: Point,
  scale: Point,
  lastStep: Point,
  // Five masks that spread a step's bits over the key, and then the bits that it takes there.
  moves: array<array<vec4u, QUADS>, 6>,
}

// Invalid points sort last.
const NO_KEY = 0xffffffffu;

fn keyOf(point: Point) -> u32 {
  let turned = addScaled(point, curve.mirror, -inner(point, curve.mirror));
  var spread = vec4u();
  var step: vec4u;
#for q < ${quads}
  step = vec4u(clamp((turned[${q}] - curve.low[${q}]) * curve.scale[${q}], vec4f(), curve.lastStep[${q}]));
#for k < ${5}
  step ^= (step ^ (step << vec4u(${16 >> k}u))) & curve.moves[${k}][${q}];
#endfor
  spread |= step & curve.moves[5][${q}];
#endfor
  return min(spread.x | spread.y | spread.z | spread.w, NO_KEY - 1u);
}

fn isValid(cloud: texture_2d<u32>, index: u32) -> bool {
  var valid = true;
#for q < ${quads}
  valid &= allFinite(textureLoad(cloud, texelOf(index, ${q}u), 0));
#endfor
  return valid;
}
