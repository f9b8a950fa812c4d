// The short way for a large cloud of few and clean planes. A sample shows them all, and the rest of the points need only labels.
import type { TileMap } from '../../kernels/tile-map.js';
import { extents, leastVariance } from '../../math/least-variance.js';
import type { Problem } from '../problem.js';
import { openSurvey } from './compiled.js';
import { DISTINCT, OVERVIEW_LAYERED } from './constants.js';
import { glanceAt } from './glance.js';
import type { HardPlane } from './hard-phase.js';
import { finishSurvey, search, sound, withHierarchy } from './hierarchy.js';
import {
  isResolved,
  isWarped,
  planLeftovers,
  raisePlaceCost,
  readLeftovers,
} from './overlooked.compiled.js';
import { compare, isRough, isThick, type Seen } from './overlooked.js';
import { finishMixture, withMixture } from './robust.js';
import { firstKeyAt } from './tree.js';

export interface Overview extends Seen {
  planes: HardPlane[];
  warnings?: string[];
  map: TileMap;
}

/** The planes of a sample, or nothing where more points could show more. */
export async function fitOverview(problem: Problem): Promise<Overview | undefined> {
  await problem.checkpoint('search', 0);
  return withHierarchy(problem, await glanceAt(problem), async (hierarchy) => {
    const { curve, sorted } = hierarchy;
    // Repeats are told only by sorting them all.
    if (!(sorted.count > DISTINCT * sorted.valid)) return undefined;
    const sounding = await sound(hierarchy);
    if (!isResolved(sounding)) return undefined;
    const survey = await finishSurvey(hierarchy, sounding);
    raisePlaceCost(survey);
    const solution = await withMixture(hierarchy, survey, async (em) => {
      if (isWarped(em.mixture)) return undefined;
      const finished = await finishMixture(hierarchy, em);
      return em.mixture.layered > OVERVIEW_LAYERED * em.sample.count ? undefined : finished;
    });
    if (!solution) return undefined;
    const { planes, moments, warnings, table, starts } = solution;
    if (planes.length === 0 || planes.some(({ curved, thickness }) => curved || isThick(thickness)))
      return undefined;
    const { sensor } = hierarchy.searcher;
    if (moments.some((each) => isRough(each, sensor))) return undefined;
    const firstKeys = starts.subarray(0, -1).map((start) => firstKeyAt(sorted.keys, start));
    const densities = moments.map(({ weight, covariance }) => {
      const { breadth, length } = extents(covariance, 3, leastVariance(covariance, 3));
      return weight / (breadth * length) || Infinity;
    });
    return {
      planes,
      warnings,
      density: Math.min(...densities),
      noisiest: Math.max(...planes.map(({ noise }) => noise)),
      sensor,
      map: { curve, firstKeys, table },
    };
  });
}

/** Whether the points that an overview leaves over hold a plane that was too small for its sample. */
export async function holdsPlanes(
  problem: Problem,
  overview: Overview,
  share: number,
): Promise<boolean> {
  return withHierarchy(problem, await glanceAt(problem), async (hierarchy) => {
    const survey = openSurvey(hierarchy.searcher);
    const found = await search(
      hierarchy.problem,
      hierarchy.sorted,
      planLeftovers(survey, overview),
    );
    if (!readLeftovers(survey, found, overview, share)) return false;
    // Most are the skin of something round, which EM shows.
    const { planes, moments } = await withMixture(hierarchy, survey, (em) =>
      finishMixture(hierarchy, em, 1),
    );
    return planes.some(({ curved }, j) => {
      // A true plane looks sparse once it has taken a few far points of clutter.
      const { isNew, isQuiet, isDense } = compare(overview, share, moments[j]);
      return !curved && isNew && (isQuiet || isDense);
    });
  });
}
