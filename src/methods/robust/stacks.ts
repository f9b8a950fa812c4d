// Planes in 3D that lie over each other, and the point in which most such pairs meet.
import { addScaled, dot, norm, type Vector } from '../../manifold/vector.js';
import { factorise, solve } from '../../math/inverse-iteration.js';
import { Random } from '../../math/random.js';
import {
  LAYER_COSINE,
  MEETING_DRAWS,
  MEETING_GAP,
  SCORED_STACKS,
  STACK_NEIGHBOURS,
  STACK_SLOPE,
  STEP,
} from './constants.js';
import { heightOver, type Proposal } from './propose.js';

export interface Stack {
  planes: Proposal[];
  gap: number;
}

export const rayTo = ({ mean }: Proposal, from: Vector): number[] => addScaled(mean, from, -1);

/** Each level's `proposals` are in the order of the curve, so neighbours in the list are near each other. */
export function findStacks(proposals: Proposal[]): Stack[] {
  const stacks: Stack[] = [];
  for (let k = 1; k < proposals.length; k++) {
    for (let j = Math.max(0, k - STACK_NEIGHBOURS); j < k; j++) {
      const [a, b] = [proposals[j], proposals[k]];
      const cosine = dot(a.normal, b.normal);
      if (Math.abs(cosine) < LAYER_COSINE) continue;
      // NaN for the facets of one curved surface, which each lie under the other.
      const gap = Math.sqrt(
        -cosine * heightOver(a, a.normal, b.mean) * heightOver(b, b.normal, a.mean),
      );
      if (gap > STEP * Math.max(a.spread, b.spread) && gap > STACK_SLOPE * norm(rayTo(a, b.mean)))
        stacks.push({ planes: [a, b], gap });
    }
  }
  return stacks;
}

export const planesOf = (stacks: Stack[]): Proposal[] => stacks.flatMap(({ planes }) => planes);

export const someOf = (stacks: Stack[]): Stack[] =>
  stacks.filter((_, k) => k % Math.ceil(stacks.length / SCORED_STACKS) === 0);

/** The mean outer product of some planes' normals. */
export function scatterOf(planes: Proposal[]): Float64Array {
  const scatter = new Float64Array(9);
  for (const { normal } of planes)
    for (let k = 0; k < 9; k++) scatter[k] += (normal[k % 3] * normal[(k / 3) | 0]) / planes.length;
  return scatter;
}

/** By least squares. */
export function nearestPoint(planes: Proposal[]): Float64Array {
  const point = new Float64Array(3);
  for (const { normal, mean } of planes)
    for (let k = 0; k < 3; k++) point[k] += (normal[k] * dot(normal, mean)) / planes.length;
  const factor = scatterOf(planes);
  factorise(factor, 3, 1e-9);
  solve(factor, point, 3);
  return point;
}

/** Those of `stacks` that meet where the `leaders` do. */
function meetingWith(stacks: Stack[], leaders: Stack[]): Stack[] {
  const point = nearestPoint(planesOf(leaders));
  return stacks.filter(({ planes, gap }) =>
    planes.every((plane) => Math.abs(heightOver(plane, plane.normal, point)) < MEETING_GAP * gap),
  );
}

/** The most stacks that meet in one point, by random sampling and refits. */
export function largestMeeting(stacks: Stack[]): Stack[] {
  const some = someOf(stacks);
  const random = new Random(0);
  let best: Stack[] = [];
  for (let draw = 0; draw < MEETING_DRAWS; draw++) {
    const met = meetingWith(some, [
      some[random.below(some.length)],
      some[random.below(some.length)],
    ]);
    if (met.length > best.length) best = met;
  }
  for (let refit = 0; refit < 3; refit++) best = meetingWith(stacks, best);
  return best;
}
