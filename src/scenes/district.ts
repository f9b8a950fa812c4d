// An airborne scan whose area grows with its number of points.
import { contains } from '../geometry/ring.js';
import type { Random } from '../math/random.js';
import { blob, plotCorners, polygon, type Part } from './parts.js';
import { roof } from './roofs.js';
import type { Layout } from './sampler.js';

/** The side of a plot in metres, and the returns from a square metre of the map. */
const [PLOT, DENSITY] = [26, 10];
const NOISE = 0.03;
const PARK_SHARE = 0.1;
const ORIGIN = [431_200, 5_712_600, 85];

type Terrain = (x: number, y: number) => number;

/** Three swells at any bearings, given by length and height. Slopes stay under 7°. */
function rollingTerrain(random: Random): Terrain {
  const swells = [
    [230, 2],
    [110, 0.7],
    [47, 0.15],
  ].map(([length, height]) => {
    const [turn, rate] = [random.between(0, Math.PI), (2 * Math.PI) / length];
    const phase = random.between(0, 2 * Math.PI);
    return { u: rate * Math.cos(turn), v: rate * Math.sin(turn), phase, height };
  });
  return (x, y) => {
    let z = 0;
    for (const { u, v, phase, height } of swells) z += height * Math.sin(u * x + v * y + phase);
    return z;
  };
}

/** The faces of a house at any bearing, and the test for lying under one of them. */
function house(x: number, y: number, z: number, random: Random): [Part[], Part['covered']] {
  const [turn, eaves] = [random.between(0, 2 * Math.PI), z + random.between(3.5, 8)];
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const shape = roof(random);
  const reach = Math.max(...shape.flat().map(([a, b]) => a * a + b * b));
  const faces = shape.map((face) => {
    const corners = face.map(([a, b, c]) => [
      x + a * cos - b * sin,
      y + a * sin + b * cos,
      eaves + c,
    ]);
    const part = polygon(corners);
    const { normal, offset } = part.plane;
    return { part, normal, offset, ring: corners.flatMap(([a, b]) => [a, b]) };
  });
  function covered(points: Float64Array, at: number): boolean {
    const a = points[at];
    const b = points[at + 1];
    if ((a - x) ** 2 + (b - y) ** 2 > reach) return false;
    for (const { normal, offset, ring } of faces) {
      const height = (offset - normal[0] * a - normal[1] * b) / normal[2];
      if (height > points[at + 2] + 1e-6 && contains(ring, a, b)) return true;
    }
    return false;
  }
  // From the air, a face gets points by its area on the map.
  const parts = faces.map(({ part, normal }) =>
    Object.assign(part, { weight: part.weight * Math.abs(normal[2]), surface: {}, covered }),
  );
  return [parts, covered];
}

function tree(x: number, y: number, terrain: Terrain, random: Random): Part {
  const radius = random.between(1.8, 3.2);
  const height = radius * random.between(1, 1.6);
  return blob([x, y, terrain(x, y) + 2 + height], [radius, radius, height], 3 * radius ** 2, 0.5);
}

function ground(x: number, y: number, terrain: Terrain, covered?: Part['covered']): Part {
  return {
    weight: PLOT * PLOT,
    curved: true,
    covered,
    place(random, out, at) {
      out[at] = x + PLOT * random.uniform();
      out[at + 1] = y + PLOT * random.uniform();
      out[at + 2] = terrain(out[at], out[at + 1]) + NOISE * random.gaussian();
    },
  };
}

/**
 * Houses and trees on rolling ground, with no walls: about 600 roof faces for each million points.
 * Each face is a true plane of its own, the trees are clutter, and the ground is `CURVED`.
 */
export function district(random: Random, count: number): Layout {
  const terrain = rollingTerrain(random);
  // The trees add about a twentieth to the returns.
  const plots = plotCorners(count / (1.05 * DENSITY * PLOT * PLOT), PLOT);
  const parts = plots.flatMap(([left, bottom], plot) => {
    const near = (spread: number): [number, number] => [
      left + PLOT / 2 + random.between(-spread, spread),
      bottom + PLOT / 2 + random.between(-spread, spread),
    ];
    if (plot > 0 && random.uniform() < PARK_SHARE) {
      const trees = Array.from({ length: 8 }, () => tree(...near(10), terrain, random));
      return [ground(left, bottom, terrain), ...trees];
    }
    const [x, y] = near(1);
    const [faces, covered] = house(x, y, terrain(x, y), random);
    const corner = tree(
      left + random.between(0, 3),
      bottom + random.between(0, 3),
      terrain,
      random,
    );
    return [ground(left, bottom, terrain, covered), ...faces, corner];
  });
  return { dim: 3, parts, noise: NOISE, origin: ORIGIN };
}
