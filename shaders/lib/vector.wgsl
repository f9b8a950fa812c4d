// Arithmetic on points, and reading them and tables from textures. It is unrolled here, as drivers leave some loops rolled.
// Parameters: dim, quads.
#include "point.wgsl"
#include "words.wgsl"

fn inner(a: Point, b: Point) -> f32 {
  var sum = 0.0;
#for q < ${quads}
  sum += dot(a[${q}], b[${q}]);
#endfor
  return sum;
}

// a + factor * b
fn addScaled(a: Point, b: Point, factor: f32) -> Point {
  var sum: Point;
#for q < ${quads}
  sum[${q}] = a[${q}] + factor * b[${q}];
#endfor
  return sum;
}

fn scaled(a: Point, factor: f32) -> Point {
  return addScaled(Point(), a, factor);
}

fn normalized(a: Point) -> Point {
  return scaled(a, inverseSqrt(inner(a, a) + 1e-36));
}

fn pointAt(cloud: Quads, index: u32) -> Point {
  var point: Point;
#for q < ${quads}
  point[${q}] = bitcast<vec4f>(texelAt(cloud, texelOf(index, ${q}u)));
#endfor
  return point;
}

// A table is a texture with 1024 texels a row.
fn tableWords(table: Quads, at: u32) -> vec4u {
  return texelAt(table, spotOf(at));
}

fn tableQuad(table: Quads, at: u32) -> vec4f {
  return bitcast<vec4f>(tableWords(table, at));
}

// A vector of a table and the number that follows it.
struct Head {
  vector: Point,
  number: f32,
}

const HEAD_QUADS = DIM / 4u + 1u;

fn headAt(table: Quads, at: u32) -> Head {
  var head: Head;
#for q < ${quads}
  head.vector[${q}] = tableQuad(table, at + ${q}u);
#endfor
#if ${dim % 4}
  head.number = head.vector[QUADS - 1u][DIM % 4u];
  head.vector[QUADS - 1u][DIM % 4u] = 0.0;
#else
  head.number = tableQuad(table, at + QUADS).x;
#endif
  return head;
}
