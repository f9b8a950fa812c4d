// From a round's many candidates to a few new planes: take the best, remove its points, repeat.
import { windowScore } from '../../kernels/probe.js';
import { momentsOf } from '../../math/moments.js';
import { createComponent, isThick, usualOf, type Component } from './component.js';
import { isFlat } from './model-order.js';
import { HALF_EXTENT, type NoiseLimits } from './noise-limits.js';
import { isScanPattern } from './scan-pattern.js';
import type { Candidate, Findings } from './search.js';
import { thinned, type WorkingSet } from './working-set.js';

/** A candidate may take points from a window this much wider than its own: the treads from the slope of a staircase. */
const FINER = 2.5;
/** The share of its neighbourhood that such a candidate must hold, which one sweep of a scanner does not. */
const TAKEOVER_SHARE = 0.2;
/** In ranking, no window counts as narrower than this share of the reach, so that many points beat a few exact ones. */
const RANKING_WIDTH = 1 / 48;
/** The least breadth of a new plane, in noise scales and in reaches. Points along a line fit any plane through it. */
const LEAST_FLATNESS = 2.5;
const LEAST_SPAN = 0.12;
/** The most points that a new plane's first moments are taken from. */
const MOMENT_POINTS = 256;

/** `claims` holds, for each point of the pool, the half-width of the window that has it, or Infinity. It is updated. */
export function select(
  { pool, candidates, threshold }: Findings,
  claims: Float32Array,
  limits: NoiseLimits,
  known: readonly Component[],
): Component[] {
  const ranked = candidates
    .map((candidate) => ({ candidate, rank: rate(candidate, pool, claims).rank }))
    .sort((a, b) => b.rank - a.rank);
  const chosen: Component[] = [];
  let usual = usualOf(known, 'scale');
  for (const { candidate } of ranked) {
    const { score, free, taken } = rate(candidate, pool, claims);
    if (score < threshold || free < taken) continue;
    const members = freeMembers(candidate, pool, claims);
    const moments = momentsOf(pool.positions, pool.dim, thinned(members, MOMENT_POINTS));
    const plane = createComponent({ ...moments, weight: members.length }, limits);
    if (
      !isFlat(plane, LEAST_FLATNESS) ||
      HALF_EXTENT * plane.breadth < LEAST_SPAN * candidate.home.reach
    )
      continue;
    if (!limits.spansLevels(moments, plane.normal) || isScanPattern(plane, usual, pool, members))
      continue;
    if (isThick(plane) && scoreInContext(candidate, plane, pool, claims) < threshold) continue;
    for (const member of members) claims[member] = candidate.halfWidth;
    chosen.push(plane);
    if (Number.isInteger(Math.log2(chosen.length))) usual = usualOf([...known, ...chosen], 'scale');
  }
  return chosen;
}

export function residual(
  { normal, offset }: Candidate,
  { positions, dim }: WorkingSet,
  index: number,
): number {
  let sum = -offset;
  for (let k = 0; k < dim; k++) sum += normal[k] * positions[index * dim + k];
  return sum;
}

/** The candidate's score among the points that are still free for it. */
function rate(
  candidate: Candidate,
  pool: WorkingSet,
  claims: Float32Array,
): { score: number; rank: number; free: number; taken: number } {
  const {
    halfWidth,
    home: { first, stride, count, reach },
  } = candidate;
  let free = 0,
    taken = 0,
    won = 0,
    left = 0,
    right = 0;
  for (let i = 0, index = first; i < count; i++, index += stride) {
    const r = residual(candidate, pool, index);
    const available = claims[index] >= FINER * halfWidth;
    if (Math.abs(r) <= halfWidth) {
      if (!available) taken++;
      else if (claims[index] === Infinity) free++;
      else won++;
    } else if (available && Math.abs(r) < reach) {
      if (r < 0) left++;
      else right++;
    }
  }
  if (free + won >= TAKEOVER_SHARE * count) free += won;
  else taken += won;
  const scoreAt = (width: number): number => windowScore(free, left, right, width, reach, pool.dim);
  return {
    score: scoreAt(halfWidth),
    rank: scoreAt(Math.max(halfWidth, RANKING_WIDTH * reach)),
    free,
    taken,
  };
}

/** A narrow cell of the tree is a slab with empty sides, whatever the data. Its surroundings show whether they really are empty. */
function scoreInContext(
  candidate: Candidate,
  plane: Component,
  pool: WorkingSet,
  claims: Float32Array,
): number {
  const { node, home, halfWidth } = candidate;
  const { first, size } = node.parent?.parent?.parent ?? node.parent?.parent ?? node.parent ?? node;
  const { positions, dim } = pool;
  const { mean, covariance } = plane.moments;
  const reach = Math.max(HALF_EXTENT * plane.breadth, 3 * halfWidth);
  // Twice the mean square radius takes in a whole disc.
  const radiusSquare =
    2 * mean.reduce((sum, _, k) => sum + covariance[k * dim + k], 0) * (dim === 2 ? 1.5 : 1);
  let inside = 0,
    left = 0,
    right = 0;
  for (let index = first; index < first + size; index += home.stride) {
    const r = residual(candidate, pool, index);
    if (!(Math.abs(r) < reach) || claims[index] < FINER * halfWidth) continue;
    let square = -r * r;
    for (let k = 0; k < dim; k++) square += (positions[index * dim + k] - mean[k]) ** 2;
    if (square > radiusSquare) continue;
    if (Math.abs(r) <= halfWidth) inside++;
    else if (r < 0) left++;
    else right++;
  }
  return windowScore(inside, left, right, halfWidth, reach, dim);
}

/** A window of most contrast leaves out the noise's tails, which are the plane's all the same. */
const TAILS = 1.3;

function freeMembers(candidate: Candidate, pool: WorkingSet, claims: Float32Array): number[] {
  const { halfWidth, node } = candidate;
  const members: number[] = [];
  for (let index = node.first; index < node.first + node.size; index++) {
    if (
      claims[index] >= FINER * halfWidth &&
      Math.abs(residual(candidate, pool, index)) <= TAILS * halfWidth
    )
      members.push(index);
  }
  return members;
}
