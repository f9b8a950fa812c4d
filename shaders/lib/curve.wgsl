// Keys on the curve of src/kernels/curve.ts. It needs vector.wgsl.
#include "axes.wgsl"

struct Curve {
  axes: Axes,
  low: Point,
  scale: Point,
  lastStep: Point,
  // Five masks that spread a step's bits over the key, and then the bits that it takes there.
  moves: array<array<vec4u, QUADS>, 6>,
}

// A shader sets it from its uniform, which it then reads only once.
var<private> curve: Curve;

// A point's coordinates in steps of the curve.
fn placeOf(point: Point) -> Point {
  var place = along(curve.axes, point);
#for q < ${quads}
  place[${q}] = (place[${q}] - curve.low[${q}]) * curve.scale[${q}];
#endfor
  return place;
}

fn keyOf(place: Point) -> u32 {
  var spread = vec4u();
  var step: vec4u;
#for q < ${quads}
  step = vec4u(clamp(place[${q}], vec4f(), curve.lastStep[${q}]));
#for k < ${5}
  step ^= (step ^ (step << vec4u(${16 >> k}u))) & curve.moves[${k}][${q}];
#endfor
  spread |= step & curve.moves[5][${q}];
#endfor
  return min(spread.x | spread.y | spread.z | spread.w, NONE - 1u);
}

fn isValid(cloud: Quads, index: u32) -> bool {
  var valid = true;
#for q < ${quads}
  valid &= allFinite(texelAt(cloud, texelOf(index, ${q}u)));
#endfor
  return valid;
}
