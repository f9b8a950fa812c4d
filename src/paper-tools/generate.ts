// The paper's synthetic data (its Appendix B.1): equal shares of the points in slabs about random hyperplanes.
import { HyperplanesError } from '../errors.js';
import { describe, isWhole } from '../points/describe.js';
import { tangentBasis } from '../manifold/sphere.js';
import { MOST_DIM, addScaled, normalized, scaled } from '../manifold/vector.js';
import { Random } from '../math/random.js';
import type { PlaneEquation, Points } from '../types.js';
import { footGap } from './metrics.js';

export interface PaperDataOptions {
  /** Default: 2. */
  dim?: number;
  /** How many hyperplanes. Default: 4. */
  planes?: number;
  /** How many points in all. Default: 120. */
  count?: number;
  /** The slabs' half-width. Default: 0.1. */
  delta?: number;
  /** Default: 0. */
  seed?: number;
}

export interface PaperData extends Points {
  positions: Float64Array;
  /** The true hyperplanes, with positive offsets. */
  planes: PlaneEquation[];
  /** The index of the hyperplane that made each point. */
  labels: Int32Array;
}

/** The paper's space is 10 by 10. */
const HALF_SIDE = 5;
/** The paper wants foot points much more than 2 delta apart. This is the least gap, in deltas. */
const SEPARATION = 10;
const ATTEMPTS = 100_000;

function refuse(message: string): never {
  throw new HyperplanesError('invalid-option', message);
}

function separatedPlanes(
  dim: number,
  count: number,
  delta: number,
  random: Random,
): PlaneEquation[] {
  let planes: PlaneEquation[] = [];
  for (let attempt = 1; planes.length < count; attempt++) {
    if (attempt > ATTEMPTS)
      refuse(
        `There is no room in ${dim}D for ${count} planes with delta ${delta}: lower one of them`,
      );
    // Early planes can leave no room for the last.
    if (attempt % (ATTEMPTS / 20) === 0) planes = [];
    const plane = {
      normal: normalized(Array.from({ length: dim }, () => random.gaussian())),
      offset: random.between(1, HALF_SIDE),
    };
    if (planes.every((other) => footGap(plane, other) > SEPARATION * delta)) planes.push(plane);
  }
  return planes;
}

/** Each slab is 10 wide along every direction within it, about its foot point. The same seed gives the same data. */
export function generatePaperData(options: PaperDataOptions = {}): PaperData {
  const {
    dim = 2,
    planes: planeCount = 4,
    count = 120,
    delta = 0.1,
    seed = 0,
    ...unknown
  } = options;
  for (const name in unknown)
    refuse(`Unknown option ${describe(name)}; the options are dim, planes, count, delta, seed`);
  if (!isWhole(dim, 2, MOST_DIM))
    refuse(`dim must be a whole number from 2 to ${MOST_DIM}, not ${describe(dim)}`);
  if (!isWhole(planeCount, 1))
    refuse(`planes must be a whole number, at least 1, not ${describe(planeCount)}`);
  if (!isWhole(count, 0))
    refuse(`count must be a whole number, at least 0, not ${describe(count)}`);
  if (!(Number.isFinite(delta) && delta >= 0))
    refuse(`delta must be a finite number, at least 0, not ${describe(delta)}`);
  if (!Number.isSafeInteger(seed)) refuse(`seed must be a whole number, not ${describe(seed)}`);
  const random = new Random(seed);
  const planes = separatedPlanes(dim, planeCount, delta, random);
  const bases = planes.map(({ normal }) => tangentBasis(normal));
  const positions = new Float64Array(count * dim);
  const labels = Int32Array.from({ length: count }, (_, i) => i % planeCount);
  labels.forEach((j, i) => {
    const foot = scaled(planes[j].normal, planes[j].offset + random.between(-delta, delta));
    positions.set(
      bases[j].reduce(
        (point, tangent) => addScaled(point, tangent, random.between(-HALF_SIDE, HALF_SIDE)),
        foot,
      ),
      i * dim,
    );
  });
  return { positions, dim, planes, labels };
}
