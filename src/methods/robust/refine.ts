// A step of EM, and the moves that the score asks for after it.
import { MANY_DEATHS, SPLIT_MARGIN } from './constants.js';
import { contracted, layersAmong, neighboursOf } from './contacts.js';
import { joinCoplanar } from './coplanar.js';
import { findCuts, findWaists } from './cuts.js';
import { findLayers } from './layers.js';
import { merge } from './merge.js';
import type { Mixture, Step } from './mixture.js';
import { prune } from './prune.js';
import { applySplits, type Split } from './split.js';
import type { Surface } from './surface.js';

const isWorthwhile = ({ ratio }: Split): boolean => ratio > SPLIT_MARGIN;

/** Merges and deaths, and on request splits. */
export async function refine(
  mixture: Mixture,
  { last = false, splitting = false } = {},
): Promise<Step> {
  const step = await mixture.step(splitting || last);
  const { support } = mixture;
  mixture.contacts = merge(support, mixture.contacts);
  prune(support.surfaces, mixture.contacts, mixture.searcher.sensor, last);
  if (splitting)
    applySplits(support, [...findLayers(step), ...findCuts(mixture, step)].filter(isWorthwhile));
  return step;
}

/** Slices of a volume hide each other's sidebands, so after many deaths the survivors are judged again. */
async function pruneToRest(mixture: Mixture): Promise<void> {
  const { sensor } = mixture.searcher;
  const kept = 1 - MANY_DEATHS * (1 - sensor.crowding);
  for (;;) {
    const { explained } = mixture;
    prune(mixture.support.surfaces, mixture.contacts, sensor, true);
    if (mixture.explained >= kept * explained || mixture.explained === 0) return;
    await mixture.step();
  }
}

/** Layers, and parts that only a waist joins, come apart, and coplanar parts that are apart join. */
export async function regroup(mixture: Mixture, step: Step): Promise<void> {
  const touching = (): Surface[][] => neighboursOf(mixture.support.surfaces, mixture.contacts);
  const hasWindow = mixture.cut < Infinity;
  const waists = hasWindow ? [] : findWaists(mixture, step, touching());
  applySplits(mixture.support, [...waists, ...findLayers(step)].filter(isWorthwhile));
  await mixture.step();
  const { support, contacts } = mixture;
  // Only now are the layers measured against the noise of the whole cloud.
  merge(support, layersAmong(support.surfaces, contacts));
  mixture.contacts = contracted(contacts, support.owners());
  await pruneToRest(mixture);
  joinCoplanar(mixture.support.living, hasWindow ? undefined : touching());
}
