// The turns of pinches.ts with the kernels.
import { tallier } from '../../kernels/tally.js';
import { free } from '../../portable.js';
import type { Problem, Solution } from '../problem.js';
import {
  clearSuspects,
  findPinches,
  listSuspects,
  openSuspects,
  suspectsLayout,
} from './compiled.js';

/** Fewer points than these, or than this share of the cloud, take the host less time than a tally of all would. */
const [FEWEST_TALLIED, LEAST_TALLIED] = [2 ** 16, 1 / 8];

/** In 3D and with no window, parts each pinched plane where another that it is `touching` stands between its two sides. It changes the solution. */
export async function partPinched(
  { kernels, cloud, take, options }: Problem,
  { planes, moments, labels }: Solution,
  touching: number[][],
): Promise<void> {
  if (cloud.dim !== 3 || options.window) return;
  const suspects = openSuspects(planes, moments, touching);
  try {
    if (suspects.count > Math.max(FEWEST_TALLIED, LEAST_TALLIED * cloud.count)) {
      const tally = tallier(kernels, (visit) => visit(cloud, labels));
      clearSuspects(suspects, (await tally(suspectsLayout(suspects))).cells);
    }
    if (suspects.count === 0) return;
    const { positions } = await take(listSuspects(suspects, labels));
    for (const { plane, parts, moved } of findPinches(suspects, positions)) {
      for (const i of moved) labels[i] = planes.length;
      const [first, second] = parts.map(({ normal, moments: { mean } }) => ({
        ...planes[plane],
        normal,
        origin: mean,
      }));
      [planes[plane], moments[plane]] = [first, parts[0].moments];
      planes.push(second);
      moments.push(parts[1].moments);
    }
  } finally {
    free(suspects);
  }
}
