// The short way for a large cloud of few and clean planes. A sample shows them all, and the rest of the points need only labels.
import { CUT } from '../../kernels/mixture.js';
import type { TileMap } from '../../kernels/tile-map.js';
import { extents, leastVariance } from '../../math/least-variance.js';
import { meanSquare, type Moments } from '../../math/moments.js';
import type { FittedPlane, Problem } from '../problem.js';
import {
  CLEAR_FLATNESS,
  DISTINCT,
  DOUBTFUL_NOISE,
  OVERLOOKED,
  SPARSEST,
  PLAIN_LEVELS,
  OVERVIEW_COST,
  OVERVIEW_PLAIN,
  PLANE_COST,
  SCAN_EFFORT,
  WHITE,
} from './constants.js';
import { glanceAt } from './glance.js';
import { withHierarchy, type Hierarchy } from './hierarchy.js';
import { fitMixture } from './robust.js';
import { levelsOf, wholeNodes } from './search-plan.js';
import type { Sensor } from './sensor.js';
import { Plain, sound, survey, type Sounding } from './survey.js';
import { firstKeyAt } from './tree.js';

export interface Overview {
  planes: FittedPlane[];
  warnings?: string[];
  /** The sample's points on its sparsest plane, over that plane's breadth and length. */
  density: number;
  /** The greatest of the planes' noises. */
  noisiest: number;
  sensor: Sensor;
  map: TileMap;
}

/** Whether the sample has reached the sensor's noise: that is white, well under the points' spacing, and all that much of the cloud shows. */
function isResolved(
  { sorted, searcher: { tree, sensor } }: Hierarchy,
  { plain }: Sounding,
): boolean {
  const points = plain.reduce(
    (sum, kind, node) => sum + (kind === Plain.Yes ? tree.end[node] - tree.first[node] : 0),
    0,
  );
  // Repeats are told only by sorting them all.
  const isDistinct = sorted.count > DISTINCT * sorted.valid;
  return (
    isDistinct &&
    sensor.ranging > 0 &&
    sensor.growth < WHITE ** 2 &&
    points > OVERVIEW_PLAIN * sorted.count
  );
}

/** The planes of a sample, or nothing where more points could show more. */
export async function fitOverview(problem: Problem): Promise<Overview | undefined> {
  await problem.checkpoint('search', 0);
  return withHierarchy(problem, await glanceAt(problem), async (hierarchy) => {
    const sounding = await sound(hierarchy);
    if (!isResolved(hierarchy, sounding)) return undefined;
    const surveyed = await survey(hierarchy, sounding);
    const { sensor } = hierarchy.searcher;
    // A plane that the sample only hints at is left to the search at full density.
    sensor.placeCost += OVERVIEW_COST;
    const { planes, moments, warnings, table, starts } = await fitMixture(
      problem,
      hierarchy,
      surveyed,
    );
    if (
      planes.length === 0 ||
      planes.some(({ curved, thickness = 1 }) => curved || thickness > WHITE ** 2)
    )
      return undefined;
    const { curve, sorted } = hierarchy;
    const firstKeys = starts.subarray(0, -1).map((start) => firstKeyAt(sorted.keys, start));
    const densities = moments.map(({ weight, covariance }) => {
      const { breadth, length } = extents(covariance, 3, leastVariance(covariance, 3));
      return weight / (breadth * length) || Infinity;
    });
    return {
      planes,
      warnings,
      density: Math.min(...densities),
      noisiest: Math.max(...planes.map(({ noise = 0 }) => noise)),
      sensor,
      map: { curve, firstKeys, table },
    };
  });
}

/** How some leftovers compare with an overview's planes. Its sample had `share` of the cloud. */
function compare(
  { planes, density, noisiest }: Overview,
  share: number,
  moments: Moments,
): Record<'isNew' | 'isQuiet' | 'isDense', boolean> {
  const variance = leastVariance(moments.covariance, 3);
  const { breadth, length } = extents(moments.covariance, 3, variance);
  const isQuiet = variance < (DOUBTFUL_NOISE * noisiest) ** 2;
  const isFlat = breadth > (isQuiet ? 1 : 2) * CLEAR_FLATNESS * Math.sqrt(variance);
  // A few of a plane's points are left over where its sample was thin.
  const holdsThem = ({ normal, origin, noise = 0 }: FittedPlane): boolean =>
    meanSquare(moments, normal, origin) < (CUT * noise) ** 2;
  return {
    isNew: isFlat && !planes.some(holdsThem),
    isQuiet,
    isDense: (share * moments.weight) / (breadth * length) > SPARSEST * density,
  };
}

/** Whether the points that an overview leaves over hold a plane that was too small for its sample. */
export async function holdsPlanes(
  problem: Problem,
  overview: Overview,
  share: number,
): Promise<boolean> {
  return withHierarchy(problem, await glanceAt(problem), async (hierarchy) => {
    const { sorted, searcher } = hierarchy;
    const { tree } = searcher;
    const nodes = tree.size.length;
    // Leftovers lie far apart, and say nothing of the sensor.
    searcher.floor.limitTo(overview.noisiest);
    searcher.sensor = overview.sensor;
    searcher.noise = new Float32Array(nodes).fill(overview.sensor.usual);
    const runs = wholeNodes(tree);
    const levels = levelsOf(tree, runs).slice(0, PLAIN_LEVELS + 1);
    const proposals = await searcher.propose(sorted, runs, { levels, effort: SCAN_EFFORT });
    // Among so many nodes some beat chance by chance, and a cell cuts slices off clutter, which are thick or sparse.
    const least = OVERLOOKED * (PLANE_COST + Math.log(nodes));
    const births = proposals.filter(({ surplus, count, mean, covariance }) => {
      if (!(surplus > least)) return false;
      const { isNew, isDense } = compare(overview, share, { weight: count, mean, covariance });
      return isNew && isDense;
    });
    if (births.length === 0) return false;
    // Most are the skin of something round, which EM shows.
    const plain = new Uint8Array(nodes);
    const { planes, moments } = await fitMixture(problem, hierarchy, { births, plain }, 1);
    return planes.some(({ curved }, j) => {
      // A true plane looks sparse once it has taken a few far points of clutter.
      const { isNew, isQuiet, isDense } = compare(overview, share, moments[j]);
      return !curved && isNew && (isQuiet || isDense);
    });
  });
}
