// Flat figures of known area, ways to sample them, and a way to describe them as one plane in space.
import { describeShapes } from '../../src/geometry/shape.js';
import { Gauge } from '../../src/geometry/orientation.js';
import { PlaneFrame } from '../../src/geometry/plane-frame.js';
import { openTally } from '../../src/kernels/cpu/tally.js';
import { tallier } from '../../src/kernels/tally.js';
import { normalized } from '../../src/manifold/vector.js';
import { momentsOf } from '../../src/math/moments.js';

export const box = (x0, y0, x1, y1) => (x, y) => x >= x0 && x <= x1 && y >= y0 && y <= y1;
const windows = [box(1, 4, 3, 6), box(4, 4, 6, 6), box(7, 3.5, 9, 6)];

/** Each lies within 0 to 10 on both axes. */
export const figures = {
  rectangle: { inside: box(0, 2, 10, 8), area: 60, corners: 4, holes: 0 },
  ell: { inside: (x, y) => x < 4 || y < 4, area: 64, corners: 6, holes: 0 },
  disc: {
    inside: (x, y) => Math.hypot(x - 5, y - 5) < 5,
    area: 25 * Math.PI,
    corners: 16,
    holes: 0,
  },
  triangle: { inside: (x, y) => y < 0.6 * x, area: 30, corners: 3, holes: 0 },
  wall: {
    inside: (x, y) => y > 2 && y < 7.5 && !windows.some((window) => window(x, y)),
    area: 42,
    corners: 4,
    holes: 3,
  },
};

/** Random points. `density` is at most 1. */
export function scatter(inside, count, random, density = () => 1) {
  const points = [];
  while (points.length < count) {
    const [x, y] = [random.between(0, 10), random.between(0, 10)];
    if (inside(x, y) && random.uniform() < density(x, y)) points.push([x, y]);
  }
  return points;
}

/** Rows of points at a random phase, turned by `angle` and shaken by `jitter`. */
export function rows(inside, random, { along, across = along, angle = 0, jitter = 0 }) {
  const points = [];
  const [cos, sin, phase] = [Math.cos(angle), Math.sin(angle), random.uniform()];
  for (let v = -8 + across * random.uniform(); v < 8; v += across) {
    for (let u = -8 + along * phase; u < 8; u += along) {
      const [x, y] = [
        5 + u * cos - v * sin + jitter * random.gaussian(),
        5 + u * sin + v * cos + jitter * random.gaussian(),
      ];
      if (box(0, 0, 10, 10)(x, y) && inside(x, y)) points.push([x, y]);
    }
  }
  return points;
}

/** The tally kernel's twin over some labelled points, as they are. */
export function surveyOf(dim, positions, labels, covariances) {
  const cloud = { dim, count: labels.length, positions: Float64Array.from(positions) };
  const tally = tallier({ openTally }, (visit) => visit(cloud, labels));
  return { centre: Array(dim).fill(0), unit: 1, covariances, tally };
}

/** A scene's true planes as a result would hold them, with their shapes. */
export async function describeScene({ dim, positions, labels, planes }, noise = 0) {
  const members = planes.map(() => []);
  labels.forEach((label, i) => members[label]?.push(i));
  const moments = members.map((own) => momentsOf(positions, dim, own));
  const found = planes.map((plane, j) => ({
    ...plane,
    centroid: moments[j].mean,
    count: members[j].length,
    copies: 1,
    noise,
    rms: noise,
    ...(dim === 3 && new Gauge({}).attitude(plane.normal)),
  }));
  const take = async (indices) =>
    Float64Array.from([...indices].flatMap((i) => [...positions.subarray(i * dim, (i + 1) * dim)]));
  const survey = surveyOf(
    dim,
    positions,
    labels,
    moments.map(({ covariance }) => covariance),
  );
  const shapes = await describeShapes({ dim, planes: found, survey, labels, take, seed: 0 });
  return { dim, hyperplanes: found.map((plane, j) => ({ ...plane, ...shapes[j] })) };
}

/** Puts flat points on a plane of random tilt far from the origin. `flat` brings a ring back. */
export async function describeFigure(points, random) {
  const normal = normalized([random.gaussian(), random.gaussian(), random.gaussian()]);
  const frame = new PlaneFrame(normal, [500_000, 5_400_000, 300]);
  const turn = random.between(0, 2 * Math.PI);
  const turned = (x, y, angle) => [
    x * Math.cos(angle) - y * Math.sin(angle),
    x * Math.sin(angle) + y * Math.cos(angle),
  ];
  const positions = Float64Array.from(
    points.flatMap(([x, y]) => frame.lift(...turned(x, y, turn))),
  );
  const {
    hyperplanes: [plane],
  } = await describeScene({
    dim: 3,
    positions,
    labels: new Int32Array(points.length),
    planes: [{ normal }],
  });
  return {
    ...plane,
    flat: (ring) => ring.flatMap((vertex) => turned(frame.x(vertex), frame.y(vertex), -turn)),
  };
}
