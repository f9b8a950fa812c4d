// Finds the planes of one sample: add what a search finds, let all planes compete in EM, and repeat while that pays.
import { usualOf, type Component } from './component.js';
import { isFluke, isJumble } from './impostors.js';
import { MixtureFit, SMALL_SAMPLE } from './mixture-fit.js';
import { pruned } from './model-order.js';
import { closeFans, dropBridges, explore, reconsider, split, type MoveContext } from './moves.js';
import { isFewLines, isScanPattern } from './scan-pattern.js';
import { warpOf } from './warp.js';
import type { WorkingSet } from './working-set.js';

export interface DiscoveryContext extends MoveContext {
  /** The part of the whole cloud that the sample was drawn from. */
  share: number;
  /** Reports progress from 0 to 1, and throws after an abort. */
  checkpoint(fraction: number): Promise<void>;
}

const MAX_ROUNDS = 12;
/** A thorough search is worth its cost where more than this share of the whole cloud is unexplained. */
const HEAVY_CLUTTER = { small: 0.1, large: 0.3 };
/** The first round must raise the merit by this share, and each later one by more: a real scan has detail without end. */
const LEAST_RISE = 0.004;
const RISE_GROWTH = 1.6;

/** The part of the log-likelihood that finding a plane, or sharpening one, raises. */
function meritOf(planes: readonly Component[]): number {
  return planes.reduce(
    (sum, plane) =>
      sum +
      Math.min(1, plane.prominence) ** 2 * plane.mass * Math.log(1 + plane.breadth / plane.scale),
    0,
  );
}

async function grow(context: DiscoveryContext, fit: MixtureFit): Promise<void> {
  const { dim, count } = fit.sample;
  const heavy = count < SMALL_SAMPLE ? HEAVY_CLUTTER.small : HEAVY_CLUTTER.large;
  // When one move stops paying, the next takes over; any success starts again from the first.
  const moves = [
    async () => (await explore(context, fit, 'quick')) + split(context, fit),
    () => reconsider(context, fit),
    async () =>
      context.share * (1 - fit.explained) > heavy ? explore(context, fit, 'thorough') : 0,
  ];
  // What is left over matters less than what was found first.
  const [rounds, leastRise, leastNats] =
    context.known.length > 0
      ? [MAX_ROUNDS / 3, 6 * LEAST_RISE, 5 * dim + count / 50]
      : [MAX_ROUNDS, LEAST_RISE, 5 * dim];
  for (let move = 0, round = 0, record = 0; move < moves.length && round < rounds;) {
    const checkpoint = (): Promise<void> => context.checkpoint(1 - 0.6 ** round);
    await checkpoint();
    if ((await moves[move]()) > 0) {
      await fit.refine(false, checkpoint);
      round++;
    }
    const merit = meritOf(fit.planes);
    move =
      merit > record * (1 + Math.min(0.1, leastRise * RISE_GROWTH ** (round - 1))) + leastNats
        ? 0
        : move + 1;
    record = Math.max(record, merit);
  }
}

export async function discover(
  context: DiscoveryContext,
  sample: WorkingSet,
): Promise<Component[]> {
  const fit = new MixtureFit(context.kernels, context.limits, sample);
  try {
    await grow(context, fit);
    if (dropBridges(fit) > 0) {
      await fit.refine(false, () => context.checkpoint(1));
      await grow(context, fit);
    }
    if ((await closeFans(context, fit)) > 0) await fit.refine(false, () => context.checkpoint(1));
    // Each plane that fails the full test adds to the clutter that the others are tested against.
    for (;;) {
      const kept = pruned(fit.planes, sample.count, true);
      if (kept.length === fit.planes.length && kept.every((plane) => plane.age >= 2)) break;
      fit.planes = kept;
      await fit.refine(true, () => context.checkpoint(1));
    }
    const usual = usualOf([...context.known, ...fit.planes], 'scale');
    const surfaces = [...fit.membersOf(fit.planes)]
      .filter(
        ([plane, members]) =>
          !isScanPattern(plane, usual, fit.sample, members) &&
          !isFewLines(plane, fit.sample, members),
      )
      .map(([plane, members]) => ({ ...plane, warp: warpOf(plane, fit.sample, members) }))
      .filter((plane) => !isJumble(plane, usual, sample.count / context.share));
    const warped = usualOf([...context.known, ...surfaces], 'warp') > 0;
    return warped ? surfaces.filter((plane) => !isFluke(plane, usual)) : surfaces;
  } finally {
    fit.release();
  }
}
