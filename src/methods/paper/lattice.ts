// Candidate normals, spread evenly over a hemisphere. Offsets are signed, so the other half would only repeat them.
import { anglesToNormal } from './angles.js';

const TABLE_STEPS = 1024;

export interface Lattice {
  /** Packed unit normals. */
  normals: Float64Array;
  /** The angle between neighbours, roughly. */
  spacing: number;
}

/** Maps 0 to 1 onto -π/2 to π/2 with the density cos^power, which is how the sphere's area lies along that angle. */
function equalArea(power: number): (share: number) => number {
  const area = new Float64Array(TABLE_STEPS + 1);
  for (let i = 0; i < TABLE_STEPS; i++)
    area[i + 1] = area[i] + Math.sin((Math.PI * (i + 0.5)) / TABLE_STEPS) ** power;
  return (share) => {
    const target = share * area[TABLE_STEPS];
    let cell = 0;
    for (let step = TABLE_STEPS / 2; step >= 1; step /= 2)
      if (area[cell + step] < target) cell += step;
    return (
      Math.PI * ((cell + (target - area[cell]) / (area[cell + 1] - area[cell])) / TABLE_STEPS - 0.5)
    );
  };
}

/** The golden ratio for one axis, and its kin for more: the root of x^(axes + 1) = x + 1. */
function goldenRatio(axes: number): number {
  let root = 2;
  for (let i = 0; i < 64; i++) root = (1 + root) ** (1 / (axes + 1));
  return root;
}

/** The angles of the lattice's `i`th normal. */
function anglesOf(dim: number, count: number): (i: number) => number[] {
  if (dim === 2) return (i) => [(Math.PI * i) / count];
  const ratio = goldenRatio(dim - 2);
  if (dim === 3) return (i) => [2 * Math.PI * ((i / ratio) % 1), Math.asin((i + 0.5) / count)];
  const maps = Array.from({ length: dim - 1 }, (_, k) => equalArea(k));
  const steps = maps.map((_, k) => ratio ** -(k + 1));
  return (i) =>
    maps.map((map, k) => map(k === dim - 2 ? (i + 0.5) / count : (0.5 + i * steps[k]) % 1));
}

function sphereArea(dim: number): number {
  return dim <= 2 ? 2 * Math.PI ** (dim - 1) : (2 * Math.PI * sphereArea(dim - 2)) / (dim - 2);
}

/** Even angles in 2D, a Fibonacci lattice in 3D, and above that the like of it through the hyperspherical map. */
export function hemisphereLattice(dim: number, count: number): Lattice {
  const normals = new Float64Array(count * dim);
  const angles = anglesOf(dim, count);
  for (let i = 0; i < count; i++) normals.set(anglesToNormal(angles(i)), i * dim);
  return { normals, spacing: (sphereArea(dim) / 2 / count) ** (1 / (dim - 1)) };
}
