// Each of a climber's lanes draws planes through DIM points of the sample, and keeps the one whose window stands out most.
// Parameters: drawLanes, settled.
#include "lib/search.wgsl"

@group(0) @binding(4) var<storage, read> homes: array<u32>;
@group(0) @binding(5) var<storage, read_write> drawn: array<Plane>;

fn planeThrough(first: u32, span: u32) -> Plane {
  let anchor = samplePoint(first + below(span));
#for row < ${dim - 1}
  var edge${row} = addScaled(samplePoint(first + below(span)), anchor, -1.0);
#endfor
#if ${dim === 3}
  let across = cross(edge0[0].xyz, edge1[0].xyz);
  // Points in line, or one point drawn twice, give no normal.
  let isSound = dot(across, across) > 1e-9 * inner(edge0, edge0) * inner(edge1, edge1);
  let normal = Point(vec4f(select(vec3f(0.0, 0.0, 1.0), normalize(across), isSound), 0.0));
#else
  // Gram-Schmidt on the edges, and last on a random vector, which leaves the normal.
  var edge${dim - 1} = randomVector();
#for row < ${dim}
#for done < ${row}
  edge${row} = addScaled(edge${row}, edge${done}, -inner(edge${row}, edge${done}));
#endfor
  edge${row} = normalized(edge${row});
#endfor
  let normal = edge${dim - 1};
#endif
  return Plane(normal, inner(normal, anchor), 0.0);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let climber = id.x / ${drawLanes}u;
  let lane = id.x % ${drawLanes}u;
  if (climber >= settings.firstHinted) {
    return;
  }
  enterAs(climber, homes[climber]);
  state = hash(state + lane);
  var best = Plane(Point(), 0.0, -1.0);
  for (var turn = 0u; turn < cell.draws && best.score < ${settled} * f32(cell.size); turn++) {
    // Every other one is drawn from points that are close on the curve.
    let span = select(cell.size, min(cell.size, max(4u * DIM, cell.size >> 2u)), ((lane + turn) & 1u) == 1u);
    var plane = planeThrough(below(cell.size - span + 1u), span);
    plane.score = chooseWindow(plane).y;
    if (plane.score > best.score) {
      best = plane;
    }
  }
  drawn[id.x] = best;
}
