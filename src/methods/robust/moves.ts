// The moves that the score asks for after a step of EM.
import { SPLIT_MARGIN } from './constants.js';
import { contract, layersAmong, neighboursOf } from './contacts.js';
import { joinCoplanar } from './coplanar.js';
import { findCuts, findWaists } from './cuts.js';
import { findLayers } from './layers.js';
import { merge } from './merge.js';
import type { Mixture } from './mixture.js';
import { prune, pruneSlices } from './prune.js';
import { applySplits, type Split } from './split.js';
import type { Surface } from './surface.js';

const isWorthwhile = ({ ratio }: Split): boolean => ratio > SPLIT_MARGIN;

const touchingIn = ({ support, contacts }: Mixture): Surface[][] =>
  neighboursOf(support.surfaces, contacts);

/** Merges and deaths, and on request splits. */
export function moveSurfaces(mixture: Mixture, last: boolean, splitting: boolean): void {
  const { support, step } = mixture;
  pruneSlices(support, mixture.contacts);
  merge(support, mixture.contacts, mixture.cut);
  prune(support.surfaces, mixture.contacts, mixture.searcher.sensor, last);
  if (splitting)
    applySplits(support, [...findLayers(step), ...findCuts(mixture, step)].filter(isWorthwhile));
}

/** Layers, and parts that only a waist joins, come apart. */
export function partSurfaces(mixture: Mixture): void {
  const { support, step, cut } = mixture;
  const waists = cut < Infinity ? [] : findWaists(mixture, step, touchingIn(mixture));
  const layers = findLayers(step);
  mixture.layered = layers.reduce((sum, { parent }) => sum + parent.count, 0);
  applySplits(support, [...waists, ...layers].filter(isWorthwhile));
}

/** Only now are the layers measured against the noise of the whole cloud. */
export function mergeLayers(mixture: Mixture): void {
  const { support, contacts } = mixture;
  merge(support, layersAmong(support.surfaces, contacts), mixture.cut);
  contract(contacts, support.owners());
}

export function pruneLast({ support, contacts, searcher }: Mixture): void {
  prune(support.surfaces, contacts, searcher.sensor, true);
}

export function joinDetached(mixture: Mixture): void {
  joinCoplanar(mixture.support.living, touchingIn(mixture), mixture.cut);
}
