// Scenes that each try one ability of the robust method. Every one takes a seed and gives points with their true labels.
import { tangentBasis } from '../../src/manifold/sphere.js';
import { addScaled, dot, normalized } from '../../src/manifold/vector.js';
import { identityAxes } from '../../src/math/pose.js';
import { Random } from '../../src/math/random.js';
import { generateScene } from '../../src/scenes/index.js';
import { blob, boxFaces, clutterBox, polygon, rectangle, segment } from '../../src/scenes/parts.js';
import { sampleLayout } from '../../src/scenes/sampler.js';

export const range = (length, make) => Array.from({ length }, (_, k) => make(k));
const draw =
  (count, noise, parts, dim = 3) =>
  (seed) =>
    sampleLayout({ dim, noise, parts }, count, seed);
const floor = (z, size = 4, options) => rectangle([0, 0, z], [size, 0, 0], [0, size, 0], options);
const slope = (degrees) => Math.tan((degrees * Math.PI) / 180);

/** The scene with each point replaced by `move(point, index)`. */
export function moved(scene, move) {
  const { dim, positions } = scene;
  const result = new Float64Array(positions.length);
  for (let at = 0; at < positions.length; at += dim)
    result.set(move([...positions.subarray(at, at + dim)], at / dim), at);
  return { ...scene, positions: result };
}

export function turned(scene, seed) {
  const random = new Random(seed + 1000);
  const first = normalized(range(scene.dim, () => random.gaussian()));
  const rows = [first, ...tangentBasis(first)];
  const turn = (vector) => rows.map((row) => dot(row, vector));
  return {
    ...moved(scene, turn),
    planes: scene.planes.map(({ normal, offset }) => ({ normal: turn(normal), offset })),
  };
}

/** Two scenes in one cloud. */
export function joined(a, b) {
  const [positions, labels] = [
    new Float64Array(a.positions.length + b.positions.length),
    new Int32Array(a.labels.length + b.labels.length),
  ];
  positions.set(a.positions);
  positions.set(b.positions, a.positions.length);
  labels.set(a.labels);
  labels.set(
    b.labels.map((label) => (label < 0 ? label : label + a.planes.length)),
    a.labels.length,
  );
  return { ...a, positions, labels, planes: [...a.planes, ...b.planes] };
}

/** The scene with clutter points added at its end. */
export function extended(scene, points) {
  const clutter = { positions: points.flat(), labels: points.map(() => -1), planes: [] };
  return joined(scene, clutter);
}

/** Hyperplanes that all cut through one box, so that no region belongs to one of them. */
export function crossing(dim, planes, count, noise, clutter = 0) {
  return (seed) => {
    const random = new Random(seed + 2000);
    const parts = range(planes, () => {
      const normal = normalized(range(dim, () => random.gaussian()));
      const offset = random.between(-1, 1);
      const basis = tangentBasis(normal);
      const foot = normal.map((value) => value * offset);
      const place = (source, out, at) =>
        out.set(
          basis.reduce((point, axis) => addScaled(point, axis, source.between(-3, 3)), foot),
          at,
        );
      return { weight: (1 - clutter) / planes, plane: { normal, offset }, place };
    });
    if (clutter)
      parts.push(
        clutterBox(
          range(dim, () => -4),
          range(dim, () => 4),
          clutter,
        ),
      );
    return sampleLayout({ dim, noise, parts }, count, seed);
  };
}

/** A grid of small facets, each tilted its own way. */
function facets(side, count) {
  return (seed) => {
    const random = new Random(seed + 3000);
    const tilt = () => random.between(-0.8, 0.8);
    const parts = range(side * side, (k) =>
      rectangle(
        [2 * (k % side), 2 * Math.floor(k / side), random.between(0, 3)],
        [1, 0, tilt()],
        [0, 1, tilt()],
      ),
    );
    return sampleLayout({ dim: 3, noise: 0.002, parts }, count, seed);
  };
}

/** What a scanner sees from inside a box, at `beams` elevations over `span` radians and at `shots` bearings. */
function spinningScan(beams, shots, span) {
  return (seed) => {
    const random = new Random(seed);
    const [low, high] = [
      [-4, -3, -1.5],
      [6, 4, 1.2],
    ];
    const positions = [];
    const labels = [];
    for (let beam = 0; beam < beams; beam++) {
      const elevation = (span * (beam - beams / 2)) / beams;
      for (let shot = 0; shot < shots; shot++) {
        const bearing = (2 * Math.PI * shot) / shots;
        const ray = [
          Math.cos(bearing) * Math.cos(elevation),
          Math.sin(bearing) * Math.cos(elevation),
          Math.sin(elevation),
        ];
        const hits = ray.map((step, k) => Math.abs((step > 0 ? high[k] : low[k]) / step));
        const axis = hits.indexOf(Math.min(...hits));
        const distance = hits[axis] + 0.01 * random.gaussian();
        positions.push(...ray.map((step) => step * distance));
        labels.push(2 * axis + Number(ray[axis] > 0));
      }
    }
    const planes = range(6, (k) => ({
      normal: range(3, (axis) => Number(axis === k >> 1)),
      offset: (k % 2 ? high : low)[k >> 1],
    }));
    return {
      dim: 3,
      positions: Float64Array.from(positions),
      labels: Int32Array.from(labels),
      planes,
    };
  };
}

/** A far wall, a floor and a side wall, through a camera whose disparity is noisy and then rounded. */
function depthImage(seed) {
  const random = new Random(seed);
  const planes = [
    [[-0.1, -0.15, 1], 3.9],
    [[0, 1, 0.15], 1.2],
    [[1, 0, 0.1], 2.2],
  ].map(([normal, offset]) => ({ normal: normalized(normal), offset }));
  const pixels = range(200 * 150, (k) => {
    const ray = [((k % 200) - 99.5) / 170, (Math.floor(k / 200) - 74.5) / 170, 1];
    const depths = planes.map(({ normal, offset }) => offset / Math.max(dot(normal, ray), 1e-9));
    const depth = 348 / Math.round(348 / Math.min(...depths) + 0.3 * random.gaussian());
    return { point: ray.map((value) => value * depth), label: depths.indexOf(Math.min(...depths)) };
  });
  return {
    dim: 3,
    planes,
    positions: Float32Array.from(pixels.flatMap(({ point }) => point)),
    labels: Int32Array.from(pixels, ({ label }) => label),
  };
}

function gridCube(side) {
  const scene = {
    dim: 3,
    positions: [],
    labels: [],
    planes: range(6, (k) => ({
      normal: range(3, (axis) => Number(axis === k >> 1)),
      offset: k % 2,
    })),
  };
  for (let face = 0; face < 6; face++) {
    for (let k = 0; k < side * side; k++) {
      scene.positions.push(
        ...[((k % side) + 0.5) / side, (Math.floor(k / side) + 0.5) / side].toSpliced(
          face >> 1,
          0,
          face % 2,
        ),
      );
      scene.labels.push(face);
    }
  }
  return () => ({
    ...scene,
    positions: Float64Array.from(scene.positions),
    labels: Int32Array.from(scene.labels),
  });
}

const turning = (make) => (seed) => turned(make(seed), seed);
const rounded = (make, step) => (seed) =>
  moved(make(seed), (point) => point.map((value) => step * Math.round(value / step)));
const sample = (name, count) => (seed) => generateScene(name, { count, seed });
const cube = (count, noise) => draw(count, noise, boxFaces([0, 0, 0], [1, 1, 1]));
const ridge = (degrees) =>
  [-2, 2].map((run) => rectangle([0, 0, 0], [0, 4, 0], [run, 0, -2 * slope(degrees / 2)]));
const roofs = range(4, (k) => rectangle([30 * k, 20 * k, 6 + k], [10, 0, 0], [0, 6, 2 + k]));

export const furnished = {
  'a room': sample('room', 60_000),
  'a staircase': sample('stairs', 60_000),
  'a floor plan': sample('floorplan', 10_000),
};

export const layouts = {
  'a town in projected coordinates': sample('town', 100_000),
  'a town whose projected coordinates were cut to f32': (seed) => {
    const town = sample('town', 100_000)(seed);
    return { ...town, positions: Float32Array.from(town.positions) };
  },
  'lines in clutter': sample('lines', 3000),
  'a noise-free cube': cube(3000, 0),
  'a small noise-free cube, turned': turning(cube(150, 0)),
  'a cube on a coarse grid': gridCube(6),
  'a cube on a fine grid': gridCube(40),
  'coordinates rounded to four times the noise': rounded(turning(cube(30_000, 0.0025)), 0.01),
  'rounded coordinates on axis-aligned faces': rounded(cube(30_000, 0.005), 0.01),
  'a gentle slope whose heights are rounded': rounded(
    draw(20_000, 0.001, [rectangle([0, 0, 0], [4, 0, 0.1], [0, 4, 0.02])]),
    0.01,
  ),
  'a slope whose heights are rounded to a dozen terraces': (seed) =>
    moved(
      draw(10_000, 0.02, [rectangle([0, 0, 0], [60, 0, 0.9], [0, 60, 0.3])])(seed),
      ([x, y, z]) => [x, y, Math.round(10 * z) / 10],
    ),
  'a line measured at ten values of x': (seed) =>
    moved(draw(600, 0.1, [segment([-0.5, 0], [9.5, 0])], 2)(seed), ([x, y]) => [
      Math.round(x),
      0.7 * Math.round(x) + y,
    ]),
  'twenty-five exact floors': draw(
    12_000,
    0,
    range(25, (k) => floor(3 * k, 20)),
  ),
  'noise that grows thirtyfold along a plane': (seed) =>
    moved(draw(20_000, 1, [rectangle([0, 0, 0], [10, 0, 0], [0, 3, 0])])(seed), ([x, y, z]) => [
      x,
      y,
      z * (0.001 + 0.0003 * x * x),
    ]),
  'a depth camera that sees a wall edge-on': depthImage,
  'noise that differs a hundredfold': turning(
    draw(20_000, 0, [
      floor(0, 4, { noise: 0.001 }),
      rectangle([0, 0, 0], [4, 0, 0], [0, 0, 4], { noise: 0.01 }),
      rectangle([0, 0, 0], [0, 4, 0], [0, 0, 4], { noise: 0.1 }),
    ]),
  ),
  'parallel planes six deviations apart': turning(draw(10_000, 0.01, [floor(0), floor(0.06)])),
  'five close layers': turning(
    draw(
      30_000,
      0.005,
      range(5, (k) => floor(0.05 * k)),
    ),
  ),
  'a tray whose walls are thinner than its points are apart': turning(
    draw(50_000, 0.0005, [
      ...boxFaces([0, 0, 0], [1, 0.8, 0.5], '-x +x -y +y -z'),
      ...boxFaces([0.005, 0.005, 0.005], [0.995, 0.795, 0.5], '-x +x -y +y -z'),
    ]),
  ),
  'a ridge of three degrees': turning(draw(20_000, 0.005, ridge(3))),
  'a low step': turning(
    draw(20_000, 0.005, [floor(0), rectangle([4, 0, 0.03], [4, 0, 0], [0, 4, 0])]),
  ),
  'two tables of nearly one height': turning(
    draw(20_000, 0.004, [
      floor(0, 8),
      floor(0.7, 1),
      rectangle([6, 6, 0.74], [1, 0, 0], [0, 1, 0]),
    ]),
  ),
  'coplanar patches far apart': turning(
    draw(20_000, 0.005, [
      floor(0, 2),
      rectangle([20, 5, 0], [2, 0, 0], [0, 1, 0]),
      rectangle([8, 0, -1], [0, 3, 0], [0, 0, 3]),
    ]),
  ),
  'a plane with one point in two thousand': turning(
    draw(300_000, 0.005, [
      floor(0, 30),
      rectangle([9, 9, 1], [0.7, 0, 0.2], [0, 0.7, 0]),
      clutterBox([0, 0, 0], [30, 30, 5], 20),
    ]),
  ),
  'a small staircase on a wide floor': turning(
    draw(400_000, 0.003, [
      floor(0, 24),
      ...range(6, (k) => rectangle([5 + 0.3 * k, 5, 0.2 * k + 0.2], [0.3, 0, 0], [0, 1.5, 0])),
      ...range(6, (k) => rectangle([5 + 0.3 * k, 5, 0.2 * k], [0, 0, 0.2], [0, 1.5, 0])),
    ]),
  ),
  'two hundred facets': facets(14, 100_000),
  'roofs in a flat volume of clutter': draw(60_000, 0.03, [
    floor(0, 120, { density: 0.2 }),
    ...roofs,
    clutterBox([0, 0, 0], [120, 120, 15], 1000),
  ]),
  'a floor under a cable': draw(6000, 0.005, [floor(0), blob([2, 2, 1], [2, 0.012, 0.012], 2)]),
  'a level wood': draw(40_000, 0.03, [
    floor(0, 100, { density: 0.2 }),
    ...range(25, (k) => blob([10 + 20 * (k % 5), 10 + 20 * Math.floor(k / 5), 9], [3, 3, 3], 60)),
  ]),
  'a spinning scanner in a box': spinningScan(32, 900, 1.4),
  'a scanner whose every sweep is an exact plane': spinningScan(200, 180, 3),
  'a ceiling that a calibration fault has made a cone': (seed) =>
    moved(draw(30_000, 0.004, [floor(0, 8)])(seed), ([x, y, z]) => [
      x,
      y,
      z - 0.012 * Math.hypot(x - 4, y - 4),
    ]),
  'planes under 90% clutter': crossing(3, 3, 20_000, 0.02, 0.9),
  'lines under 90% clutter': crossing(2, 3, 5000, 0.01, 0.9),
  'lines that cross at four degrees': turning(
    draw(600, 0.02, [segment([-5, 0], [5, 0]), segment([-5, -0.35], [5, 0.35])], 2),
  ),
  'two exact lines of five points': (seed) =>
    turned(
      {
        dim: 2,
        positions: Float64Array.from(
          range(10, (k) => (k < 5 ? [k + 1, 0] : [0, 1.3 * k - 5])).flat(),
        ),
        labels: Int32Array.from(range(10, (k) => Number(k >= 5))),
        planes: [
          { normal: [0, 1], offset: 0 },
          { normal: [1, 0], offset: 0 },
        ],
      },
      seed,
    ),
  'four dimensions under clutter': crossing(4, 4, 8000, 0.02, 0.5),
  'six dimensions': crossing(6, 4, 4000, 0.02),
  'ten dimensions under clutter': crossing(10, 3, 6000, 0.02, 0.2),
  'sixteen dimensions': crossing(16, 3, 6000, 0.02),
};

export const shapeless = {
  'a ball': draw(20_000, 0, [blob([0, 0, 0], [1, 1, 1], 1)]),
  'a long box': draw(40_000, 0, [clutterBox([0, 0, 0], [8, 3, 2], 1)]),
  'a few points in a square': draw(40, 0, [clutterBox([0, 0], [1, 1], 1)], 2),
  'a hundred points in a cube': draw(100, 0, [clutterBox([0, 0, 0], [1, 1, 1], 1)]),
  'a line in 3D, saved to three decimals': rounded(
    turning(draw(500, 0, [clutterBox([0, 0, 0], [10, 0, 0], 1)])),
    0.001,
  ),
  'a rounded box': rounded(draw(20_000, 0, [clutterBox([0, 0, 0], [1, 1, 1], 1)]), 0.02),
  'a ball in eight dimensions': draw(
    3000,
    0,
    [
      blob(
        range(8, () => 0),
        range(8, () => 1),
        1,
      ),
    ],
    8,
  ),
};

/** How a result agrees with a scene. A true plane is found where one plane has most of its points, and few others. */
export function agreement(scene, { hyperplanes, labels }) {
  const shared = scene.planes.map(() => new Int32Array(hyperplanes.length));
  const sizes = new Int32Array(scene.planes.length);
  scene.labels.forEach((truth, i) => {
    if (truth >= 0) sizes[truth]++;
    if (truth >= 0 && labels[i] >= 0) shared[truth][labels[i]]++;
  });
  const matches = shared.map((row, truth) =>
    row.findIndex((both, j) => 3 * both > sizes[truth] + hyperplanes[j].count),
  );
  const right = scene.labels.filter((truth, i) =>
    truth < 0 ? labels[i] < 0 : labels[i] >= 0 && labels[i] === matches[truth],
  ).length;
  const found = matches.filter((j) => j >= 0).length;
  return {
    matches,
    missed: matches.length - found,
    spurious: hyperplanes.length - found,
    wrong: 1 - right / labels.length,
  };
}

/** A scene's first points, as the method's stages take a glance. */
export const glanceOf = ({ positions, dim }) => ({
  dim,
  count: Math.min(4096, positions.length / dim),
  positions: positions.slice(0, 4096 * dim),
  hints: new Float32Array(),
  inputAxes: identityAxes(dim),
});

/** An airborne scan of six by six houses, each turned at random, with a few strays in the air. `faces` gives one's parts, by `place`. */
export const estate = (faces, density) => (seed) => {
  const random = new Random(seed);
  const houses = range(36, (k) => {
    const [x0, y0, z0] = [30 * (k % 6), 30 * Math.floor(k / 6), random.between(4, 9)];
    const turn = random.between(0, Math.PI);
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    return faces((x, y, z) => [x0 + cos * x - sin * y, y0 + sin * x + cos * y, z0 + z]);
  });
  const parts = [
    ...houses.flat(),
    rectangle([-15, -15, 0], [180, 0, 0], [0, 180, 0], { density: 0.2 }),
    clutterBox([-15, -15, 1], [165, 165, 12], 20),
  ];
  const area = parts.reduce((sum, { weight }) => sum + weight, 0);
  return sampleLayout({ dim: 3, noise: 0.04, parts }, Math.round(density * area), seed);
};

/** A roof of these half sides, whose four faces rise to a ridge of that half length. */
export const hipped = (long, wide, ridge, rise) => (place) =>
  [-1, 1].flatMap((s) => [
    polygon([place(s * long, -wide, 0), place(s * long, wide, 0), place(s * ridge, 0, rise)]),
    polygon([
      place(-long, s * wide, 0),
      place(long, s * wide, 0),
      place(ridge, 0, rise),
      place(-ridge, 0, rise),
    ]),
  ]);

/** The scene, with an estate of 144 small roof faces beside it. A cloud that is thinned tenfold loses those. */
export function besideEstate(scene, seed) {
  const roofs = estate(hipped(5, 4, 1, 3), 6)(seed);
  return joined(
    scene,
    moved(roofs, ([x, y, z]) => [x + 30, y, z]),
  );
}

/** Eight small faces, which are coplanar in pairs that meet tip to tip. */
export function crossGable(seed) {
  const flat = draw(1000, 0.02, [rectangle([-5, -5, 0], [10, 0, 0], [0, 10, 0])])(seed);
  const labels = new Int32Array(1000);
  const scene = moved(flat, ([x, y, z], i) => {
    labels[i] = 4 * (x > 0) + 2 * (y > 0) + (Math.abs(x) > Math.abs(y));
    return [x, y, z - 0.7 * Math.min(Math.abs(x), Math.abs(y))];
  });
  return { ...scene, labels, planes: range(8, () => ({})) };
}

/** Chords of a circle that each join one of its `tips` to the fourth next, in clutter of this weight. */
export function star(tips, clutter, count) {
  const tip = (k) => [Math.cos, Math.sin].map((part) => part((2 * Math.PI * k) / tips));
  const chords = range(tips, (k) => segment(tip(k), tip(k + 4)));
  return draw(count, 0.0075, [...chords, clutterBox([-1, -1], [1, 1], clutter)], 2);
}
