// The short way for a large cloud of few and clean planes. A sample shows them all, and the rest of the points need only labels.
import { CUT } from '../../kernels/mixture.js';
import type { TileMap } from '../../kernels/tile-map.js';
import { extents, leastVariance } from '../../math/least-variance.js';
import { meanSquare } from '../../math/moments.js';
import type { FittedPlane, Problem } from '../problem.js';
import {
  CLEAR_FLATNESS,
  DISTINCT,
  DOUBTFUL_NOISE,
  OVERLOOKED,
  SPARSEST,
  PLAIN_LEVELS,
  OVERVIEW_PLAIN,
  PLANE_COST,
  SCAN_EFFORT,
  WHITE,
} from './constants.js';
import { glanceAt } from './glance.js';
import { withHierarchy, type Hierarchy } from './hierarchy.js';
import type { Proposal } from './propose.js';
import { fitMixture } from './robust.js';
import { levelsOf, wholeNodes } from './search-plan.js';
import { Plain, survey, type Survey } from './survey.js';
import { firstKeyAt } from './tree.js';

export interface Overview {
  planes: FittedPlane[];
  warnings?: string[];
  /** The sample's points on its sparsest plane, over that plane's breadth and length. */
  density: number;
  map: TileMap;
}

/** Whether the sample has reached the sensor's noise: that is white, well under the points' spacing, and all that much of the cloud shows. */
function isResolved({ sorted, searcher: { tree, sensor } }: Hierarchy, { plain }: Survey): boolean {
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
    const surveyed = await survey(hierarchy);
    if (!isResolved(hierarchy, surveyed)) return undefined;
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
    return { planes, warnings, density: Math.min(...densities), map: { curve, firstKeys, table } };
  });
}

/** A few of a plane's points are left over where its sample was thin. */
function liesIn(
  { normal, origin, noise = 0 }: FittedPlane,
  { mean, covariance }: Proposal,
): boolean {
  return meanSquare({ weight: 1, mean, covariance }, normal, origin) < (CUT * noise) ** 2;
}

/** Whether the points that an overview leaves over hold a plane that was too small for its sample, which had `share` of the cloud. */
export async function holdsPlanes(
  problem: Problem,
  { planes, density }: Overview,
  share: number,
): Promise<boolean> {
  return withHierarchy(problem, await glanceAt(problem), async ({ sorted, searcher }) => {
    const { tree } = searcher;
    const noisiest = Math.max(...planes.map(({ noise = 0 }) => noise));
    // Leftovers lie far apart, which says nothing of the sensor.
    searcher.floor.limitTo(noisiest);
    const runs = wholeNodes(tree);
    const levels = levelsOf(tree, runs).slice(0, PLAIN_LEVELS + 1);
    const proposals = await searcher.propose(sorted, runs, { levels, effort: SCAN_EFFORT });
    // Among so many nodes some beat chance by chance, and a cell cuts slices off clutter, which are thick or sparse.
    const least = OVERLOOKED * (PLANE_COST + Math.log(tree.size.length));
    const isClear = ({ surplus, count, breadth, length, noise }: Proposal): boolean =>
      surplus > least &&
      breadth > (noise < DOUBTFUL_NOISE * noisiest ? 1 : 2) * CLEAR_FLATNESS * noise &&
      (share * count) / (breadth * length) > SPARSEST * density;
    return proposals.some((each) => isClear(each) && !planes.some((plane) => liesIn(plane, each)));
  });
}
