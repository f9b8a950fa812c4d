// Deaths: a surface goes when it saves less than it costs, or is no surface.
import { LAST_MINGLING, LEAST_FLATNESS, TRIAL_COST, TRIAL_MINGLING } from './constants.js';
import { contract, type Contacts } from './contacts.js';
import { designEffect, significance } from './score.js';
import { type Sensor } from './sensor.js';
import type { Support } from './support.js';
import type { Surface } from './surface.js';

function scoreOf(surface: Surface, sensor: Sensor, rival: number, last: boolean): number {
  if (surface.owner !== surface || surface.age < (last ? 1 : 2)) return Infinity;
  const isFlat = surface.breadth > LEAST_FLATNESS * surface.scale;
  if (!isFlat || (last && surface.isFilament)) return 0;
  return last
    ? significance(surface, sensor, rival) / designEffect(surface, sensor)
    : significance(surface, sensor, rival, TRIAL_COST);
}

/** What each surface saves over what it costs, beside the largest that it touches. One that is too young to tell has Infinity. */
export function scoresOf(
  surfaces: Surface[],
  { a, b, size }: Contacts,
  sensor: Sensor,
  last: boolean,
): Float64Array {
  const rivals = new Float64Array(surfaces.length);
  for (let k = 0; k < size; k++) {
    rivals[a[k]] = Math.max(rivals[a[k]], surfaces[b[k]].count);
    rivals[b[k]] = Math.max(rivals[b[k]], surfaces[a[k]].count);
  }
  const scores = new Float64Array(surfaces.length);
  for (let j = 0; j < scores.length; j++) scores[j] = scoreOf(surfaces[j], sensor, rivals[j], last);
  return scores;
}

/**
 * Until the `last` time, a surface is on trial and pays a part of its cost: it gains more once its rivals are found.
 * Two surfaces may each make the other needless, so of those that mingle only the weakest goes. `bar` scales the cost.
 */
export function prune(
  surfaces: Surface[],
  contacts: Contacts,
  sensor: Sensor,
  last: boolean,
  bar = 1,
): void {
  const { a, b, mingling, size } = contacts;
  const scores = scoresOf(surfaces, contacts, sensor, last);
  const spared = new Uint8Array(surfaces.length);
  for (let k = 0; k < size; k++) {
    const [weak, strong] = scores[a[k]] < scores[b[k]] ? [a[k], b[k]] : [b[k], a[k]];
    if (scores[weak] >= bar) continue;
    const { count, covered } = surfaces[strong];
    const isCovered = last
      ? covered > count / 2 && mingling[k] > LAST_MINGLING * count
      : mingling[k] > TRIAL_MINGLING * count;
    if (isCovered) spared[strong] = 1;
  }
  surfaces.forEach((surface, j) => {
    // The last time there is no further trial, so one that is spared must at least pass one with no rival.
    const isSpared = spared[j] && (!last || scoreOf(surface, sensor, 0, last) >= bar * TRIAL_COST);
    if (scores[j] < bar && !isSpared) surface.index = -1;
  });
}

/** One with fewer points than either sideband gets no trial. A slice through a town's trees would merge with every face that it passes. */
export function pruneSlices(support: Support, contacts: Contacts): void {
  const slices = support.surfaces.filter(
    ({ count, below, above }) => count < Math.min(below, above),
  );
  for (const slice of slices) slice.index = -1;
  if (slices.length > 0) contract(contacts, support.owners());
}
