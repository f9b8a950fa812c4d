// From a method's labelled planes to those that the caller gets, with their outlines.
import type { Frame } from '../input/frame.js';
import type { Resident } from '../input/resident.js';
import { describePlanes, type Described } from '../result/describe.js';
import { chosen, ranked, type Labelled } from '../result/labelled.js';
import type { Hyperplane } from '../types.js';
import type { Attempt } from './attempt.js';
import type { Held } from './held.js';
import { settingOf } from './setting.js';

/** The points of a fit. `resident` holds `held`, in `frame`. */
export interface Fitted {
  held: Held;
  resident: Resident;
  frame: Frame;
}

/** Outlines `labelled`, while progress runs from `from` to `to`. */
export function describe(
  attempt: Attempt,
  labelled: Labelled,
  { held, resident, frame }: Fitted,
  from: number,
  to: number,
): Promise<Described> {
  const { kernels, options, watch } = attempt;
  const swept = held.share < 1 ? (from + 3 * to) / 4 : from;
  const checkpoint = watch.between(swept, to);
  return describePlanes(
    labelled,
    {
      ...held,
      kernels,
      resident,
      mapping: frame,
      pause: (fraction) => checkpoint('outline', fraction),
      ...(held.share < 1 && {
        sweep: async (visit) =>
          (await import('./extras.js')).forEachCloud(
            attempt,
            frame,
            { stage: 'outline', from, to: swept },
            (block, first) => visit(block, labelled.labels.subarray(first, first + block.count)),
          ),
      }),
    },
    options,
    settingOf(attempt),
  );
}

/** The planes within the caller's limits, largest first. Only its outline shows that a plane has no width, and it then gives its place to the next. */
export async function outlineLargest(
  attempt: Attempt,
  found: Labelled,
  fitted: Fitted,
  from: number,
  to: number,
): Promise<{ labelled: Labelled; hyperplanes: Hyperplane[] }> {
  const { options } = attempt;
  const { method, planeCount, maxPlanes = Infinity } = options;
  const most = planeCount ?? maxPlanes;
  let all = ranked(found, { ...options, maxPlanes: undefined });
  for (;;) {
    const hasSpares = all.planes.length > most;
    const largest = ranked(hasSpares ? { ...all, labels: all.labels.slice() } : all, {
      ...options,
      maxPlanes: most,
    });
    const labelled = options.regularize
      ? (await import('./extras.js')).regularized(largest, options, settingOf(attempt))
      : largest;
    const { hyperplanes, threads } = await describe(attempt, labelled, fitted, from, to);
    // A caller who has counted the planes gets so many, even with no width.
    let leeway = method === 'paper' ? 0 : all.planes.length - (planeCount ?? 0);
    const isLeftOut = hyperplanes.map(() => false);
    for (let j = hyperplanes.length - 1; j >= 0; j--) isLeftOut[j] = threads[j] && leeway-- > 0;
    const isKept = (j: number): boolean => !isLeftOut[j];
    const kept = [...hyperplanes.keys()].filter(isKept);
    if (!hasSpares || kept.length === hyperplanes.length)
      return { labelled: chosen(labelled, kept), hyperplanes: kept.map((j) => hyperplanes[j]) };
    all = chosen(all, [...all.planes.keys()].filter(isKept));
  }
}
