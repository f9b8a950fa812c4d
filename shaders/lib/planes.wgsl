// The table of planes that plane-table.ts packs. A plane's record holds, each from the start of a vector:
// its normal and offset, its origin, its DIM - 1 tangents, and the caller's attributes.
// Needs point.wgsl and words.wgsl. Parameters: attributeQuads, tableInTexture.
const EQUATION_QUADS = DIM / 4u + 1u;
const ATTRIBUTES_AT = EQUATION_QUADS + DIM * QUADS;
const RECORD_QUADS = ATTRIBUTES_AT + ${attributeQuads}u;
const FAR = 3e38;

#if ${tableInTexture}
// Too large for a uniform. A storage buffer would do, but llvmpipe reads one five times more slowly.
@group(0) @binding(2) var planeTable: Quads;

fn planeQuad(plane: u32, quad: u32) -> vec4f {
  let at = plane * RECORD_QUADS + quad;
  return bitcast<vec4f>(texelAt(planeTable, spotOf(at)));
}
#else
@group(0) @binding(2) var<uniform> planeTable: array<vec4f, 1024>;

fn planeQuad(plane: u32, quad: u32) -> vec4f {
  return planeTable[plane * RECORD_QUADS + quad];
}
#endif

fn planeAttributes(plane: u32, quad: u32) -> vec4f {
  return planeQuad(plane, ATTRIBUTES_AT + quad);
}

fn signedDistance(plane: u32, point: Point) -> f32 {
  var along = -planeQuad(plane, DIM / 4u)[DIM % 4u];
  for (var quad = 0u; quad < QUADS; quad++) {
    along += dot(planeQuad(plane, quad), point[quad]);
  }
  return along;
}

// The point's coordinates in the plane's own frame, the one along the normal first.
fn inFrame(plane: u32, point: Point) -> array<f32, DIM> {
  var local: array<f32, DIM>;
  for (var quad = 0u; quad < QUADS; quad++) {
    let gap = point[quad] - planeQuad(plane, EQUATION_QUADS + quad);
    local[0] += dot(planeQuad(plane, quad), gap);
    for (var axis = 1u; axis < DIM; axis++) {
      local[axis] += dot(planeQuad(plane, EQUATION_QUADS + axis * QUADS + quad), gap);
    }
  }
  return local;
}
