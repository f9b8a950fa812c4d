// Whether a sample shows all of a cloud's planes: see overview.ts.
import { CUT } from '../../kernels/mixture.js';
import { extents, leastVariance } from '../../math/least-variance.js';
import { meanSquare, type Moments } from '../../math/moments.js';
import {
  CLEAR_FLATNESS,
  DOUBTFUL_NOISE,
  OVERLOOKED,
  OVERVIEW_COST,
  OVERVIEW_PLAIN,
  PLAIN_LEVELS,
  PLANE_COST,
  SCAN_EFFORT,
  SPARSEST,
  WHITE,
} from './constants.js';
import type { Mixture } from './mixture.js';
import type { Batch } from './search-plan.js';
import type { Sensor } from './sensor.js';
import { Plain, type Survey } from './survey.js';

/** What a sample has shown. */
export interface Seen {
  planes: { normal: number[]; origin: number[]; noise: number }[];
  /** The sample's points on its sparsest plane, over that plane's breadth and length. */
  density: number;
  /** The greatest of the planes' noises. */
  noisiest: number;
  sensor: Sensor;
}

/** Whether the sounding has reached the sensor's noise: that is white, well under the points' spacing, and all that much of the cloud shows. */
export function isResolved({ plain, searcher: { tree, sensor } }: Survey): boolean {
  const points = plain.reduce(
    (sum, kind, node) => sum + (kind === Plain.Yes ? tree.end[node] - tree.first[node] : 0),
    0,
  );
  return sensor.ranging > 0 && sensor.growth < WHITE ** 2 && points > OVERVIEW_PLAIN * tree.end[0];
}

/** Whether a plane is thicker than its noise explains. More points could then part it. */
export const isThick = (thickness: number): boolean => thickness > WHITE ** 2;

/** Whether a plane's points scatter far more than the sensor's do. It may then be a thin wall's two faces, or steps that the sample is too sparse to show. */
export const isRough = ({ covariance }: Moments, { usual }: Sensor): boolean =>
  leastVariance(covariance, 3) > (DOUBTFUL_NOISE * usual) ** 2;

/** Whether most of the explained points lie on such planes. No later step mends so many. */
export const isWarped = ({ support }: Mixture): boolean =>
  support.living.reduce(
    (sum, { count, thickness }) => sum + (isThick(thickness) ? count : -count),
    0,
  ) > 0;

/** A plane that the sample only hints at is left to the search at full density. */
export function raisePlaceCost({ searcher }: Survey): void {
  searcher.sensor.placeCost += OVERVIEW_COST;
}

/** How some leftovers compare with an overview's planes. Its sample had `share` of the cloud. */
export function compare(
  { planes, density, noisiest }: Seen,
  share: number,
  moments: Moments,
): Record<'isNew' | 'isQuiet' | 'isDense', boolean> {
  const variance = leastVariance(moments.covariance, 3);
  const { breadth, length } = extents(moments.covariance, 3, variance);
  const isQuiet = variance < (DOUBTFUL_NOISE * noisiest) ** 2;
  const isFlat = breadth > (isQuiet ? 1 : 2) * CLEAR_FLATNESS * Math.sqrt(variance);
  // A few of a plane's points are left over where its sample was thin.
  const holdsThem = ({ normal, origin, noise }: Seen['planes'][number]): boolean =>
    meanSquare(moments, normal, origin) < (CUT * noise) ** 2;
  return {
    isNew: isFlat && !planes.some(holdsThem),
    isQuiet,
    isDense: (share * moments.weight) / (breadth * length) > SPARSEST * density,
  };
}

/** The search of the points that an overview leaves over. */
export function planLeftovers(survey: Survey, { noisiest, sensor }: Seen): Batch {
  const { searcher } = survey;
  // Leftovers lie far apart, and say nothing of the sensor.
  searcher.floor.limitTo(noisiest);
  searcher.sensor = sensor;
  searcher.noise = new Float32Array(searcher.tree.size.length).fill(sensor.usual);
  return survey.plan(SCAN_EFFORT, (_, level) => level <= PLAIN_LEVELS);
}

/** Sets the survey's births to the planes that may have been overlooked, and says whether there are any. */
export function readLeftovers(
  survey: Survey,
  found: Float32Array,
  seen: Seen,
  share: number,
): boolean {
  // Among so many nodes some beat chance by chance, and a cell cuts slices off clutter, which are thick or sparse.
  const least = OVERLOOKED * (PLANE_COST + Math.log(survey.plain.length));
  survey.births = survey.read(found).filter(({ surplus, count, mean, covariance }) => {
    if (!(surplus > least)) return false;
    const { isNew, isDense } = compare(seen, share, { weight: count, mean, covariance });
    return isNew && isDense;
  });
  return survey.births.length > 0;
}
