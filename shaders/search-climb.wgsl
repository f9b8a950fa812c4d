// Each climber refits its plane to the window of most contrast, again and again. See `Found` in src/kernels/search.ts.
// Parameters: drawLanes, annealed, ridge, foundQuads.
#include "lib/search.wgsl"

@group(0) @binding(4) var<storage, read> homes: array<u32>;
// The lanes' best planes. A hinted climber has its normal in the first, and its point in the second.
@group(0) @binding(5) var<storage, read> drawn: array<Plane>;
@group(0) @binding(6) var<storage, read_write> found: array<vec4f>;

fn startOf(climber: u32) -> Plane {
  var best = drawn[${drawLanes}u * climber];
  if (climber >= settings.firstHinted) {
    best.offset = inner(best.normal, addScaled(drawn[${drawLanes}u * climber + 1u].normal, centre.mean, -1.0));
    return best;
  }
  for (var lane = 1u; lane < ${drawLanes}u; lane++) {
    let other = drawn[${drawLanes}u * climber + lane];
    if (other.score > best.score && best.score < ${settled} * f32(cell.size)) {
      best = other;
    }
  }
  return best;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= settings.count) {
    return;
  }
  enterAs(id.x, homes[id.x]);
  let isHinted = id.x >= settings.firstHinted;
  let steps = select(i32(cell.steps), 2, isHinted);
  var plane = startOf(id.x);
  var step = 0;
#if ${annealed}
  // Step -1 fits the points near one of them.
  let anchor = samplePoint(below(cell.size));
  if (!isHinted) {
    plane.normal = randomVector();
    step = -1;
  }
#endif
  var record = array<f32, ${4 * foundQuads}>();
  for (; step < steps; step++) {
    var window = vec2f();
    if (!${annealed} || step >= steps - 2) {
      window = chooseWindow(plane);
    }
    let soft = pow(centre.spread * 0.5 * pow(0.02, f32(step) / f32(steps)), 2.0);
    var total = 1e-30;
    var near = 0.0;
    var mean = Point();
#for row < ${dim}
#for k < ${row + 1}
    var c${row}_${k} = 0.0;
#endfor
#endfor
    for (var i = 0u; i < cell.size; i++) {
      let point = samplePoint(i);
      let gap = inner(point, plane.normal) - plane.offset;
      var weight = f32(abs(gap) < window.x);
#if ${annealed}
      // Inverse-square weights that sharpen step by step reach a plane from much further than a window does.
      weight = select(weight, soft / (soft + gap * gap), step < steps - 2);
      let apart = addScaled(point, anchor, -1.0);
      let square = inner(apart, apart);
      let closeness = min(1.0, 0.25 * centre.spread * centre.spread * f32(DIM - 1u) / max(square, 1e-30));
      weight = select(weight, select(0.0, pow(closeness, 8.0), square > 0.0), step < 0);
#endif
      let weighted = scaled(point, weight);
      near += f32(abs(gap) < 2.0 * window.x);
      total += weight;
      mean = addScaled(mean, weighted, 1.0);
#for row < ${dim}
#for k < ${row + 1}
      c${row}_${k} += weighted[${row >> 2}][${row & 3}] * point[${k >> 2}][${k & 3}];
#endfor
#endfor
    }
    let part = 1.0 / total;
    mean = scaled(mean, part);
    var trace = 1e-30;
#for row < ${dim}
#for k < ${row + 1}
    c${row}_${k} = c${row}_${k} * part - mean[${row >> 2}][${row & 3}] * mean[${k >> 2}][${k & 3}];
    record[${4 + 2 * dim + (row * (row + 1)) / 2 + k}] = c${row}_${k};
#endfor
    trace += c${row}_${row};
#endfor
    // Cholesky in place, with the diagonal as reciprocals, and then inverse iteration.
#for row < ${dim}
#for column < ${row + 1}
#for k < ${column}
    c${row}_${column} -= c${row}_${k} * c${column}_${k};
#endfor
#if ${column < row}
    c${row}_${column} *= c${column}_${column};
#else
    c${row}_${row} = inverseSqrt(max(c${row}_${row}, 0.0) + ${ridge} * trace);
#endif
#endfor
#endfor
    for (var turn = 0; turn < select(1, 3, step < 0); turn++) {
#for row < ${dim}
      var n${row} = plane.normal[${row >> 2}][${row & 3}] * trace;
#for k < ${row}
      n${row} -= c${row}_${k} * n${k};
#endfor
      n${row} *= c${row}_${row};
#endfor
#for back < ${dim}
#for k < ${back}
      n${dim - 1 - back} -= c${dim - 1 - k}_${dim - 1 - back} * n${dim - 1 - k};
#endfor
      n${dim - 1 - back} *= c${dim - 1 - back}_${dim - 1 - back};
      plane.normal[${(dim - 1 - back) >> 2}][${(dim - 1 - back) & 3}] = n${dim - 1 - back};
#endfor
      plane.normal = normalized(plane.normal);
    }
    plane.offset = inner(plane.normal, mean);
    record[0] = select(0.0, window.y, total > f32(DIM));
    record[1] = total;
    record[3] = near;
#for k < ${dim}
    record[${4 + k}] = plane.normal[${k >> 2}][${k & 3}];
    record[${4 + dim + k}] = centre.mean[${k >> 2}][${k & 3}] + mean[${k >> 2}][${k & 3}];
#endfor
    if (!${annealed} && total <= f32(DIM)) {
      break;
    }
  }
  var variance = 0.0;
#for row < ${dim}
#for k < ${row + 1}
  variance += ${k < row ? 2 : 1}.0 * record[${4 + row}] * record[${4 + k}] * record[${4 + 2 * dim + (row * (row + 1)) / 2 + k}];
#endfor
#endfor
  record[2] = max(variance, 0.0);
#for q < ${foundQuads}
  found[${foundQuads}u * id.x + ${q}u] = vec4f(record[${4 * q}], record[${4 * q + 1}], record[${4 * q + 2}], record[${4 * q + 3}]);
#endfor
}
