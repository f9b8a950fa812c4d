// Makes up the number of planes that the caller asks for, with moves that the score alone would refuse.
import { select } from './births.js';
import { findCuts } from './cuts.js';
import type { Mixture } from './mixture.js';
import { applySplits } from './split.js';

const STEPS = 6;

/** Each new plane is the fullest window among the leftovers or the best cut, whichever moves more points to a better plane. */
export async function makeUpCount(
  mixture: Mixture,
  wanted: number,
  pause: () => Promise<void>,
): Promise<void> {
  const { dim } = mixture.tiles;
  for (
    let tries = 2 * (wanted - mixture.support.living.length);
    tries > 0 && mixture.support.living.length < wanted;
    tries--
  ) {
    await pause();
    const step = await mixture.step();
    const [cut] = findCuts(mixture, step, true).sort((a, b) => b.ratio - a.ratio);
    const { starts, open, runs } = select(mixture, step);
    const cloud = await mixture.kernels.pick(mixture.sample, {
      from: mixture.tiles.sampleStarts,
      starts,
      open,
    });
    const proposals = await mixture.searcher
      .propose(cloud, runs, { forced: true })
      .finally(() => cloud.release());
    const birth = proposals.find(({ node, count }) => node === 0 && count > dim + 1);
    // Chance alone gives a cut a ratio of about a tenth.
    if (cut && (!birth || cut.ratio > 0.25 || tries % 2)) applySplits(mixture.support, [cut]);
    else if (birth) mixture.seed([birth], starts);
    else return;
    for (let k = 0; k < STEPS; k++) await mixture.step();
  }
}
