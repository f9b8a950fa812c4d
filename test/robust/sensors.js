// What real sensors do to flat surfaces, each as a seeded scene with true labels.
import { addScaled, dot, normalized } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import { boxFaces, rectangle, segment } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';
import { moved, range, turned } from './layouts.js';

export const RADIAN = Math.PI / 180;
const draw = (count, noise, parts, seed, dim = 3) =>
  sampleLayout({ dim, noise, parts }, count, seed);

/** Casts rays from the origin at infinite planes. `measure` spoils each range, which is in lengths of its ray. */
function cast(planes, rays, measure, furthest = Infinity) {
  const hits = rays.flatMap((ray, k) => {
    const ranges = planes.map(({ normal, offset }) =>
      dot(normal, ray) > 1e-9 ? offset / dot(normal, ray) : Infinity,
    );
    const nearest = Math.min(...ranges);
    const measured = nearest < furthest && measure(nearest, k);
    return measured
      ? { point: ray.map((step) => step * measured), label: ranges.indexOf(nearest) }
      : [];
  });
  return {
    dim: 3,
    planes,
    positions: Float64Array.from(hits.flatMap(({ point }) => point)),
    labels: Int32Array.from(hits, ({ label }) => label),
  };
}

const facing = (normal, offset) => ({ normal: normalized(normal), offset });
const pixels = range(150 * 110, (k) => [
  ((k % 150) - 74.5) / 125,
  (Math.floor(k / 150) - 54.5) / 125,
  1,
]);
const floorAndWall = [facing([0, 1, 0.35], 1.1), facing([0.15, -0.35, 1], 4.4)];

export const towards = (bearing, elevation) => [
  Math.cos(bearing) * Math.cos(elevation),
  Math.sin(bearing) * Math.cos(elevation),
  Math.sin(elevation),
];

/** One turn of a lidar whose beams lie evenly between two elevations, in degrees. */
export const spinning = (count, low, high, bearings = 1800) =>
  range(bearings * count, (k) =>
    towards(
      (360 / bearings) * Math.floor(k / count) * RADIAN,
      (low + ((high - low) * (k % count)) / (count - 1)) * RADIAN,
    ),
  );

const beams = spinning(16, -15, 15, 720);
const seeded = (make) => (seed) => make(new Random(seed), seed);
const disparities = (random) =>
  cast(floorAndWall, pixels, (depth) => 350 / Math.round(350 / depth + 0.5 * random.gaussian()));
const gable = [-1, 1].map((side) => rectangle([0, 0, 6], [14, 0, 0], [0, 5 * side, -3]));

function repeated(scene, random) {
  const rows = [...scene.labels.keys()].flatMap((i) => range(1 + random.below(15), () => i));
  return {
    ...scene,
    positions: Float64Array.from(
      rows.flatMap((i) => [...scene.positions.subarray(3 * i, 3 * i + 3)]),
    ),
    labels: Int32Array.from(rows, (i) => scene.labels[i]),
  };
}

function runs(stretch) {
  const parts = [
    segment([0, 0], [1, 0.3]),
    segment([1, 0.3], [2, 1.2]),
    segment([2, 1.2], [3, 0.8]),
  ];
  return (seed) => moved(draw(1200, 0.008, parts, seed, 2), stretch);
}

export const sensed = {
  'noise that grows with the square of the range': seeded((random) =>
    cast(floorAndWall, pixels, (depth) => depth + 0.0015 * depth * depth * random.gaussian()),
  ),
  'a floor that the camera bends': seeded((random) =>
    cast(
      floorAndWall,
      pixels,
      (depth) => depth + depth * depth * (0.005 + 0.001 * random.gaussian()),
    ),
  ),
  'depths in steps of disparity': seeded(disparities),
  'depths in steps of disparity, in another frame': seeded((random, seed) =>
    turned(disparities(random), seed),
  ),
  'a rippled corner': (seed) =>
    moved(draw(40_000, 0.0003, boxFaces([0, 0, 0], [1, 1, 1], '-x -y -z'), seed), (point) =>
      point.map(
        (value, k) =>
          value +
          0.002 * Math.sin(70 * point[(k + 1) % 3] + seed) * Math.sin(50 * point[(k + 2) % 3]),
      ),
    ),
  'a street under sixteen beams': seeded((random) =>
    cast(
      [facing([0, 0, -1], 1.8), facing([0, 1, 0], 10), facing([0, -1, 0], 7)],
      beams,
      (length) => length + 0.015 * random.gaussian(),
      40,
    ),
  ),
  'open ground under rings that each have a bias': seeded((random) => {
    const biases = range(16, () => 0.01 * random.gaussian());
    return cast(
      [facing([0, 0, -1], 1.8)],
      beams,
      (length, k) => length * (1 + biases[k & 15] / 1.8) + 0.015 * random.gaussian(),
      60,
    );
  }),
  'points repeated up to fifteen times': seeded((random, seed) =>
    repeated(draw(1000, 0.004, boxFaces([0, 0, 0], [4, 3, 2], '-x -y -z'), seed), random),
  ),
  'a gable from two flight strips': (seed) =>
    moved(draw(2500, 0.02, gable, seed), ([x, y, z], i) => [x, y, z + 0.1 * (i % 2)]),
  'a gable at four points a square metre': (seed) => draw(650, 0.04, gable, seed),
  'a deck and its side, ten kilometres long': (seed) =>
    draw(
      12_000,
      0.02,
      [
        rectangle([0, 0, 0], [1e4, 0, 0], [0, 10, 0]),
        rectangle([0, 0, 0], [1e4, 0, 0], [0, 0, 5], { density: 2 }),
      ],
      seed,
    ),
  'a dozen shelves': (seed) =>
    turned(
      draw(
        48_000,
        0.004,
        range(12, (k) => rectangle([0, 0, 0.035 * k], [1.4, 0, 0], [0, 1.1, 0])),
        seed,
      ),
      seed,
    ),
  'both faces of a thin wall, sparsely': (seed) =>
    draw(
      4000,
      0.003,
      [0, 0.021].map((y) => rectangle([0, y, 0], [3, 0, 0], [0, 0, 2])),
      seed,
    ),
  'three runs against epoch seconds': runs(([x, y]) => [1.7e9 + 2e5 * x, 5 * y]),
  'three runs of small x and large y': runs(([x, y]) => [0.4 * x, 500 * y]),
};

/** Two flat ends, labelled 0 and 1, and bark. */
export function sawnLog(seed) {
  const random = new Random(seed);
  const at = (x, radius) => {
    const angle = random.between(0, 2 * Math.PI);
    return [x, radius * Math.cos(angle), radius * Math.sin(angle)];
  };
  const end = (x) =>
    range(600, () => at(x + 0.001 * random.gaussian(), 0.2 * Math.sqrt(random.uniform())));
  const bark = range(10_000, () => at(random.between(0, 1.6), 0.2 + 0.002 * random.gaussian()));
  return { dim: 3, positions: Float64Array.from([...end(0), ...end(1.6), ...bark].flat()) };
}

/** Hills with 4 cm of noise. The last `woodPoints` are crowns over them. */
export function hills(seed, woodPoints = 0) {
  const random = new Random(seed);
  const ground = () => {
    const [x, y] = [random.between(0, 150), random.between(0, 150)];
    return [x, y, 3 * Math.sin(x / 23 + seed) * Math.cos(y / 31) + 0.04 * random.gaussian()];
  };
  const crowns = range(120, () => addScaled(ground(), [0, 0, 1], random.between(9, 16)));
  const wood = range(woodPoints, (k) =>
    crowns[k % crowns.length].map((value) => value + 2.5 * random.gaussian()),
  );
  return { dim: 3, positions: Float64Array.from([...range(30_000, ground), ...wood].flat()) };
}

const walls = [
  facing([0.8, 0.6, 0], 2.3),
  facing([-0.8, -0.6, 0], 1.8),
  facing([-0.6, 0.8, 0], 2.9),
  facing([0.6, -0.8, 0], 2.2),
];

/** Some turns of a 16-beam lidar that stands between four walls. Unless it is `locked`, each turn starts at another bearing. */
export function lidarAtRest(seed, turns, { noise = 0.02, locked = false } = {}) {
  const random = new Random(seed);
  const rays = range(turns, () => {
    const angle = locked ? 0 : random.between(0, RADIAN);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return beams.map(([x, y, z]) => [cos * x - sin * y, sin * x + cos * y, z]);
  });
  return cast(walls, rays.flat(), (length) => length + noise * random.gaussian());
}

/** Some turns of a 2D scanner, along the same rays each time. */
export function scannerAtRest(seed, turns) {
  const random = new Random(seed);
  const rays = range(720 * turns, (k) => [Math.cos((k * RADIAN) / 2), Math.sin((k * RADIAN) / 2)]);
  const lines = walls.map(({ normal, offset }) => facing(normal.slice(0, 2), offset));
  return { ...cast(lines, rays, (length) => length + 0.015 * random.gaussian()), dim: 2 };
}

/** Some frames of a time-of-flight camera at rest, whose depths are whole millimetres. */
export function cameraAtRest(seed, frames) {
  const random = new Random(seed);
  const rays = range(frames * 320 * 240, (k) => [
    ((k % 320) - 159.5) / 290,
    ((Math.floor(k / 320) % 240) - 119.5) / 290,
    1,
  ]);
  const corner = [facing([0, 1, 0.1], 1), facing([0.7, 0, 0.7], 2.5), facing([-0.7, 0, 0.7], 2.5)];
  return cast(corner, rays, (depth) => Math.round(1000 * depth + 12 * random.gaussian()) / 1000);
}

/** Each point `times(point, index)` over, with noise of its own: every way, or along its ray from the origin. */
export function inClumps(scene, { times, jitter, alongRays }, seed) {
  const random = new Random(seed);
  const [positions, labels] = [[], []];
  scene.labels.forEach((label, i) => {
    const point = [...scene.positions.subarray(scene.dim * i, scene.dim * (i + 1))];
    for (let copy = times(point, i); copy > 0; copy--) {
      const way = alongRays ? normalized(point) : normalized(point.map(() => random.gaussian()));
      positions.push(...addScaled(point, way, jitter * random.gaussian()));
      labels.push(label);
    }
  });
  return { ...scene, positions: Float64Array.from(positions), labels: Int32Array.from(labels) };
}

/** A floor under a bush that a scanner's sweeps cut into exact, parallel sheets. */
export function sweptBush(seed) {
  const random = new Random(seed);
  const floor = range(8000, () => [
    random.between(0, 30),
    random.between(0, 30),
    0.02 * random.gaussian(),
  ]);
  const bush = range(4000, (k) => {
    const along = 0.37 * (k % 20) + 0.0002 * random.gaussian();
    const across = 1.5 * random.gaussian();
    return [
      12 + 0.8 * along - 0.6 * across,
      12 + 0.6 * along + 0.8 * across,
      7 + 1.5 * random.gaussian(),
    ];
  });
  return { dim: 3, positions: Float64Array.from([...floor, ...bush].flat()) };
}
