// The robust search: a thread takes one candidate plane, histograms its neighbourhood's distances in windows of every width,
// and refits the plane to the window of most contrast. See src/kernels/probe.ts.
// Parameters: dim, firstWindow, nullContrast, leastGain, ridge.
#include "lib/point.wgsl"

struct Settings {
  first: u32,
  end: u32,
  // This dispatch's steps, of `steps` in all.
  fromStep: u32,
  toStep: u32,
  steps: u32,
  patience: u32,
  onlyFinest: u32,
  finest: f32,
}

struct Neighbourhood {
  centre: Point,
  first: u32,
  stride: u32,
  count: u32,
  reach: f32,
}

struct Plane {
  normal: Point,
  offset: f32,
  halfWidth: f32,
  score: f32,
  // How many steps in a row have gained little.
  idle: f32,
}

@group(0) @binding(0) var points: texture_2d<u32>;
@group(0) @binding(1) var<uniform> settings: Settings;
@group(0) @binding(2) var<storage, read> neighbourhoods: array<Neighbourhood>;
@group(0) @binding(3) var<storage, read> homes: array<u32>;
@group(0) @binding(4) var<storage, read_write> current: array<Plane>;
@group(0) @binding(5) var<storage, read_write> best: array<Plane>;

alias Matrix = array<Point, DIM>;

var<private> home: Neighbourhood;

fn neighbour(i: u32) -> Point {
  var point: Point;
  for (var quad = 0u; quad < QUADS; quad++) {
    point[quad] = bitcast<vec4f>(textureLoad(points, texelOf(home.first + i * home.stride, quad), 0)) - home.centre[quad];
  }
  return point;
}

fn inner(a: Point, b: Point) -> f32 {
  var sum = 0.0;
  for (var quad = 0u; quad < QUADS; quad++) {
    sum += dot(a[quad], b[quad]);
  }
  return sum;
}

// p a + q b
fn combine(p: f32, a: Point, q: f32, b: Point) -> Point {
  var sum: Point;
  for (var quad = 0u; quad < QUADS; quad++) {
    sum[quad] = p * a[quad] + q * b[quad];
  }
  return sum;
}

fn windowScore(inside: f32, within: f32, fuller: f32, halfWidth: f32) -> f32 {
  let own = inside - f32(DIM);
  let beside = max(0.0, min(within - inside, fuller - inside / 2.0));
  let odds = ${nullContrast} * 2.0 * halfWidth / (home.reach - halfWidth);
  let share = (1.0 + odds) / max(own + beside, 0.5);
  let ratio = own * log(max(own, 0.5) * share / odds) + beside * log(max(beside, 0.5) * share);
  return select(0.0, ratio, own > odds * beside);
}

// The half-width of most contrast, and its score.
fn chooseWindow(plane: Plane) -> vec2f {
  // 32 bins of 16 bits each. Adding under a mask keeps them in registers.
  var histogram: array<vec4u, 4>;
  var within = 0.0;
  var right = 0.0;
  var insideFinest = 0.0;
  for (var i = 0u; i < home.count; i++) {
    let r = inner(neighbour(i), plane.normal) - plane.offset;
    let square = (r / home.reach) * (r / home.reach);
    let near = square < 1.0;
    // The square's exponent counts half octaves of the distance.
    let bin = min(126u - (bitcast<u32>(square) >> 23u), 31u);
    let vote = vec4u(u32(near) << (16u * (bin & 1u)));
    for (var row = 0u; row < 4u; row++) {
      histogram[row] += select(vec4u(), vote, vec4u(0u, 1u, 2u, 3u) + 4u * row == vec4u(bin >> 1u));
    }
    within += f32(near);
    right += f32(near && r > 0.0);
    insideFinest += f32(near && abs(r) <= settings.finest);
  }
  let fuller = max(right, within - right);
  if (settings.onlyFinest != 0u) {
    return vec2f(settings.finest, windowScore(insideFinest, within, fuller, settings.finest));
  }
  var window = vec2f(max(settings.finest, home.reach * exp2(-0.5 * ${firstWindow})), 0.0);
  var inside = 0.0;
  for (var bin = 31u; bin >= ${firstWindow}u; bin--) {
    let row = select(select(histogram[0], histogram[1], bin >= 8u), select(histogram[2], histogram[3], bin >= 24u), bin >= 16u);
    inside += f32((row[(bin >> 1u) & 3u] >> (16u * (bin & 1u))) & 0xffffu);
    let halfWidth = home.reach * exp2(-0.5 * f32(bin));
    if (inside > f32(DIM) && halfWidth >= settings.finest) {
      let score = windowScore(inside, within, fuller, halfWidth);
      window = select(window, vec2f(halfWidth, score), score > window.y);
    }
  }
  return window;
}

fn projection(normal: Point, vector: Point) -> Point {
  return combine(1.0, vector, -inner(vector, normal), normal);
}

// The part of (covariance + ridge) * vector that is tangent to the sphere at `normal`.
fn tangentImage(covariance: ptr<function, Matrix>, ridge: f32, normal: Point, vector: Point) -> Point {
  var image = combine(ridge, vector, 0.0, vector);
  for (var row = 0u; row < DIM; row++) {
    image = combine(1.0, image, vector[row / 4u][row % 4u], (*covariance)[row]);
  }
  return projection(normal, image);
}

// A step of inverse iteration, as a Newton step on the sphere: conjugate gradients in the tangent space, then the retraction.
// A factorisation would index the matrix by a variable, which takes it out of registers.
fn newtonStep(covariance: ptr<function, Matrix>, ridge: f32, normal: Point) -> Point {
  // Rounding along the normal would grow without bound, so it is projected out each time.
  var rest = projection(normal, tangentImage(covariance, ridge, normal, normal));
  var direction = rest;
  var next = normal;
  var square = inner(rest, rest);
  let enough = 1e-10 * square;
  for (var turn = 0u; turn < DIM && square > max(enough, 1e-36); turn++) {
    let image = tangentImage(covariance, ridge, normal, direction);
    let curvature = inner(direction, image);
    if (curvature <= 0.0) {
      break;
    }
    next = combine(1.0, next, -square / curvature, direction);
    rest = projection(normal, combine(1.0, rest, -square / curvature, image));
    let before = square;
    square = inner(rest, rest);
    direction = combine(1.0, rest, square / before, direction);
  }
  return combine(inverseSqrt(inner(next, next)), next, 0.0, next);
}

fn refit(plane: Plane) -> Plane {
  var total = 0.0;
  var mean: Point;
  var covariance: Matrix;
  for (var i = 0u; i < home.count; i++) {
    // In reaches, so that nothing below underflows in a small neighbourhood.
    let point = combine(1.0 / home.reach, neighbour(i), 0.0, mean);
    let r = (inner(point, plane.normal) * home.reach - plane.offset) / plane.halfWidth;
    let base = 1.0 / (1.0 + r * r);
    let weight = select(0.0, base * base * base, r * r < 9.0);
    total += weight;
    mean = combine(1.0, mean, weight, point);
    for (var row = 0u; row < DIM; row++) {
      covariance[row] = combine(1.0, covariance[row], weight * point[row / 4u][row % 4u], point);
    }
  }
  let share = 1.0 / max(total, 1e-9);
  mean = combine(share, mean, 0.0, mean);
  var trace = 0.0;
  for (var row = 0u; row < DIM; row++) {
    covariance[row] = combine(share, covariance[row], -mean[row / 4u][row % 4u], mean);
    trace += covariance[row][row / 4u][row % 4u];
  }
  var next = plane;
  if (trace > 1e-12) {
    for (var turn = 0u; turn < 2u; turn++) {
      next.normal = newtonStep(&covariance, ${ridge} * trace, next.normal);
    }
    next.offset = inner(next.normal, mean) * home.reach;
  }
  return next;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let candidate = settings.first + id.x;
  if (candidate >= settings.end) {
    return;
  }
  home = neighbourhoods[homes[candidate]];
  var plane = current[candidate];
  for (var turn = settings.fromStep; turn < settings.toStep && plane.idle < f32(settings.patience); turn++) {
    let window = chooseWindow(plane);
    plane.halfWidth = window.x;
    plane.idle = select(plane.idle + 1.0, 0.0, window.y >= max(plane.score, 0.0) + ${leastGain});
    if (window.y > plane.score) {
      plane.score = window.y;
      best[candidate] = plane;
    }
    if (turn + 1u < settings.steps && plane.idle < f32(settings.patience)) {
      plane = refit(plane);
    }
  }
  current[candidate] = plane;
}
