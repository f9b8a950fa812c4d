// A browser compiles shaders side by side, so a first fit asks for them all at once and not each as it comes to it.
import type { Cloud } from '../cloud.js';
import { pairShader, pointShaders } from './expect.js';
import type { Job } from './job.js';
import { radixShader } from './radix.js';
import { SCAN } from './scan.js';
import { searchShaders } from './search.js';
import { lanesFor } from './slices.js';
import { sortShaders } from './sort.js';
import { boundsShader } from './spread.js';
import { pickShader } from './tiles.js';

/** A cloud has about one leaf, and one pair, for so many points. A wrong guess costs one shader that is not used. */
const RUN_POINTS = 40;

/** In the order in which a fit needs them. */
export async function prepare(job: Job, { dim, count }: Cloud): Promise<void> {
  const lanes = lanesFor(job, count / RUN_POINTS);
  const { keys, ties, distinct } = sortShaders(dim);
  const { weigh, choose, unsort } = pointShaders(dim);
  const shaders = [
    [boundsShader(dim, lanes), keys, radixShader(job), SCAN, ties, distinct],
    Object.values(searchShaders(dim, lanes)),
    [pickShader(dim), weigh, pairShader(dim, lanes, false)],
    [choose, pairShader(dim, lanes, true), unsort],
  ];
  for (const shader of shaders.flat()) void job.compile(shader);
}
