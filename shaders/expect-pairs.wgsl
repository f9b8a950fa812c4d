// The second half of the E-step: each pair's sums over its tile. See `Sum` in src/kernels/mixture.ts.
// Parameters: hard, sideband, sure, sumQuads.
#include "lib/mixture.wgsl"
#include "lib/lanes.wgsl"

@group(0) @binding(4) var states: Quads;
@group(0) @binding(5) var<storage, read_write> sums: array<vec4f>;

// Two products of positive numbers, with their powers of two kept apart. That spares a logarithm for each factor.
struct Product {
  fraction: vec2f,
  power: vec2i,
}

fn times(product: Product, factors: vec2f) -> Product {
  let bits = bitcast<vec2i>(product.fraction * factors);
  // Fractions stay about 1, so that the logarithm of a product near 1 keeps its digits.
  let power = (bits - 0x3f400000) >> vec2u(23u);
  return Product(bitcast<vec2f>(bits - (power << vec2u(23u))), product.power + power);
}

fn logOf(product: Product) -> vec2f {
  return log(product.fraction) + vec2f(product.power) * log(2.0);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let pair = min(id.x / LANES, settings.count - 1u);
  let plane = headAt(pairs, pair * PAIR_QUADS);
  let words = tableQuad(pairs, pair * PAIR_QUADS + HEAD_QUADS);
  let mixing = tableQuad(pairs, pair * PAIR_QUADS + HEAD_QUADS + 1u);
  let tile = headAt(tiles, u32(words.z) * TILE_QUADS);
  let range = vec2u(tableQuad(tiles, u32(words.z) * TILE_QUADS + HEAD_QUADS).zw);
  // A reflection takes the normal to the first axis, and the others to the plane's tangents.
  let side = select(1.0, -1.0, plane.vector[0].x < 0.0);
  let shrink = 1.0 / (1.0 + abs(plane.vector[0].x));

  var terms = array<f32, ${4 * sumQuads}>();
  // The likelihood without the pair, if its weight goes to the clutter or else to all the others.
  var likelihood = Product(vec2f(1.0), vec2i());
  // Two points a turn, as they share a texel of states. One that is not the tile's gets a state that adds nothing.
  for (var first = (range.x & ~1u) + 2u * (id.x % LANES); first < range.y; first += 2u * LANES) {
    let two = texelAt(states, spotOf(first >> 1u));
#for n < ${2}
    {
      let index = first + ${n}u;
      let state = select(vec2u(NO_PAIR, 0u), two.${n ? 'zw' : 'xy'}, (index >= range.x) & (index < range.y));
      let point = addScaled(pointAt(points, min(index, range.y - 1u)), tile.vector, -1.0);
      let along = inner(plane.vector, point);
      let gap = along + plane.number;
      var local = addScaled(point, plane.vector, -(along + side * point[0].x) * shrink);
      local[0].x = gap;
#if ${hard}
      let weight = select(0.0, f32(state.y), state.x == pair);
      let u = local[0].y;
      let v = local[0].z;
      terms[1] += f32(weight > 0.0);
      terms[2] += weight * gap * u * u;
      terms[3] += weight * gap * u * v;
      terms[4] += weight * gap * v * v;
#else
      let part = bitcast<f32>(state.y);
      let own = densityAt(gap, words) * part;
      let clutter = tile.number * part;
      let rest = max(1.0 - own, clutter);
      let z = gap * words.y;
      let weight = own * min(1.0, ${sure} * own) * ${(freedom + 1) / freedom} * falloff(z);
      let beside = select(0.0, clutter, (abs(z) > ${sideband}) & (abs(z) < ${2 * sideband}));
      likelihood = times(likelihood, vec2f(rest + mixing.y * part, rest));
      terms[0] += own;
      terms[1] += f32(state.x == pair);
      terms[3] += select(0.0, beside, z < 0.0);
      terms[4] += select(beside, 0.0, z < 0.0);
      terms[5] += own * (1.0 - clutter / rest);
#endif
      terms[6] += weight;
#for row < ${dim}
      let weighted${row} = weight * local[${row >> 2}][${row & 3}];
      terms[${7 + row}] += weighted${row};
#for k < ${row + 1}
      terms[${7 + dim + (row * (row + 1)) / 2 + k}] += weighted${row} * local[${k >> 2}][${k & 3}];
#endfor
#endfor
    }
#endfor
  }

#for q < ${sumQuads}
  var quad${q} = laneSum(id.x, vec4f(terms[${4 * q}], terms[${4 * q + 1}], terms[${4 * q + 2}], terms[${4 * q + 3}]));
#endfor
#if ${!hard}
  let without = laneSum(id.x, logOf(likelihood).xyxy).xy;
  quad0.z = -max(without.x, without.y - f32(range.y - range.x) * log(1.0 - mixing.x));
#endif
  if (id.x == pair * LANES) {
#for q < ${sumQuads}
    sums[${sumQuads}u * pair + ${q}u] = quad${q};
#endfor
  }
}
