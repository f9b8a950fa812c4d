// The first search, over all the points. It measures the noise, and descends only where one plane does not explain a node.
import {
  FLOOR_OVER_USUAL,
  LEAST_FLATNESS,
  PLAIN_LEVELS,
  PLAIN_NOISE,
  PLAIN_SHARE,
  PROBED_NODES,
  SCAN_EFFORT,
} from './constants.js';
import { findEye } from './eye.js';
import { NoiseMap } from './noise-map.js';
import { admit, applyFloor, type Proposal } from './propose.js';
import { findRibbons, stridesOverRibbons, tailOff, type Ribbons } from './ribbons.js';
import { obliqueRounding } from './rounding.js';
import { levelFor, levelsOf, wholeNodes, type Batch, type SearchPlan } from './search-plan.js';
import type { Searcher } from './searcher.js';
import { isSweep, isTerrace, measureSensor, type Sensor } from './sensor.js';
import { stridesOverSlices } from './slices.js';
import type { Strides } from './strides.js';
import type { Tree } from './tree.js';

export const enum Plain {
  No,
  /** One plane fills the node, with no more than the sensor's noise. */
  Yes,
  /** It lies within such a node. */
  Within,
}

/** A small feature shows in a small node's sample, so a node is plain only if its parts are. */
function hasPlainParts(
  tree: Tree,
  levelOf: Int8Array,
  plain: Uint8Array,
  node: number,
  level: number,
): boolean {
  for (let part = node; part < tree.after[node]; part++) {
    if (levelOf[part] <= 0 || levelOf[part] >= level) continue;
    if (plain[part] !== Plain.Yes) return false;
    part = tree.after[part] - 1;
  }
  return true;
}

/** `proposals` come from the finest level up. */
function findPlain(
  tree: Tree,
  levels: number[][],
  proposals: Proposal[],
  { usual, growth }: Sensor,
): Uint8Array {
  const plain = new Uint8Array(tree.size.length);
  const levelOf = new Int8Array(plain.length).fill(-1);
  levels.forEach((nodes, level) => nodes.forEach((node) => (levelOf[node] = level)));
  for (const { node, nearShare, noise, spread, breadth } of proposals) {
    const level = levelOf[node];
    if (
      level < 1 ||
      level > PLAIN_LEVELS ||
      nearShare < PLAIN_SHARE ||
      breadth < LEAST_FLATNESS * noise
    )
      continue;
    if (
      spread < PLAIN_NOISE * usual * Math.sqrt(growth) &&
      hasPlainParts(tree, levelOf, plain, node, level)
    )
      plain[node] = Plain.Yes;
  }
  for (let node = 1; node < plain.length; node++)
    if (plain[tree.parent[node]]) plain[node] = Plain.Within;
  return plain;
}

/** For each node, the points that the planes of one level hold. */
function heldIn({ parent }: Tree, proposals: Proposal[], nodes: number[]): Float64Array {
  const held = new Float64Array(parent.length);
  const counts = new Uint8Array(parent.length);
  for (const node of nodes) counts[node] = 1;
  for (const { node, count } of proposals) held[node] += counts[node] * count;
  for (let node = parent.length - 1; node > 0; node--) held[parent[node]] += held[node];
  return held;
}

export class Survey {
  readonly levels: number[][];
  /** The nodes above the leaves, if any. */
  readonly twigs: number[];
  /** Some leaves are searched whatever lies above them: they show the noise at its finest. */
  readonly probed: Uint8Array;
  /** Whether those are all the leaves. */
  readonly isThorough: boolean;
  /** A `Plain` for each node. */
  plain: Uint8Array;
  /** The search that is under way, and what the first one found. */
  pending?: SearchPlan;
  proposals: Proposal[] = [];
  ribbons: Ribbons = [];
  /** The first planes to be born. */
  births: Proposal[] = [];

  constructor(readonly searcher: Searcher) {
    const { tree } = searcher;
    this.levels = levelsOf(tree, wholeNodes(tree));
    this.twigs = this.levels.length > 1 ? this.levels[1] : [];
    const stride = Math.ceil(this.twigs.length / PROBED_NODES) | 0 || 1;
    this.isThorough = stride === 1;
    this.probed = new Uint8Array(tree.size.length).fill(Number(this.isThorough));
    for (const node of this.twigs)
      if (tree.names[node] % stride === 0) this.probed.fill(1, node, tree.after[node]);
    this.plain = new Uint8Array(tree.size.length);
  }

  /** Whether the first search takes a node. */
  isEarly(node: number, level: number): boolean {
    return level === 0 ? this.probed[node] === 1 : level <= PLAIN_LEVELS;
  }

  /** Whether it takes a coarser level too, only to tell ribbons by. The top few nodes would cost most and say least. */
  showsSlabs(level: number): boolean {
    return level > PLAIN_LEVELS && this.searcher.tree.dim <= 3 && this.levels[level].length > 4;
  }

  /** A small, crowded cloud is searched anew with the whole budget. */
  get isAnew(): boolean {
    return this.searcher.effort === 1 && this.isThorough;
  }

  plan(effort: number, wanted: (node: number, level: number) => boolean): Batch {
    const { searcher, levels } = this;
    const chosen = levels.map((all, level) => all.filter((node) => wanted(node, level)));
    this.pending = searcher.plan(wholeNodes(searcher.tree), effort, levels, chosen);
    return this.pending;
  }

  read(found: Float32Array, lines: Proposal[] = []): Proposal[] {
    return this.searcher.read(this.pending as SearchPlan, found, 1, lines);
  }
}

export const openSurvey = (searcher: Searcher): Survey => new Survey(searcher);

/** The survey's first part, over the small nodes. */
export const planSounding = (survey: Survey): Batch =>
  survey.plan(
    SCAN_EFFORT,
    (node, level) => survey.isEarly(node, level) || survey.showsSlabs(level),
  );

/** It sets the searcher's sensor and eye. It gives the strides to take, if there are ribbons and they prove to be noise. */
export function readSounding(survey: Survey, found: Float32Array): Strides {
  const { searcher, levels, probed } = survey;
  const { tree, floor, glance } = searcher;
  const lines: Proposal[] = [];
  const seen = survey.read(found, lines);
  const earlier = searcher.eye;
  if (tree.dim === 3) searcher.eye = findEye(seen) ?? earlier;
  const all = searcher
    .withoutSheets(seen)
    .filter(({ node }) => levelFor(tree.end[node] - tree.first[node], tree.dim) <= PLAIN_LEVELS);
  const exact = all.filter(({ measured, breadth }) => measured < 1e-3 * breadth);
  const oblique = obliqueRounding(
    glance,
    exact.map(({ normal }) => normal),
  );
  floor.roundings.push(...oblique);
  if (oblique.length > 0) for (const proposal of all) applyFloor(proposal, floor);
  let sensor = measureSensor(tree, all, probed);
  if (floor.forgetUnder(sensor.usual)) {
    for (const proposal of all) applyFloor(proposal, floor);
    sensor = measureSensor(tree, all, probed);
  }
  // A cloud whose surfaces are exact has no sweeps to guard against.
  floor.limitTo(FLOOR_OVER_USUAL * sensor.usual);
  searcher.sensor = floor.window ? { ...sensor, growth: 1 } : sensor;

  survey.proposals = all;
  if (!survey.isThorough) survey.plain = findPlain(tree, levels, all, sensor);
  // Ribbons lie in sheets. Where those are known, a second thinning would only cost small planes.
  if (tree.dim > 3 || earlier) return new Float32Array(0);
  const withLines = lines.concat(seen);
  survey.ribbons = findRibbons(tree, withLines);
  return stridesOverRibbons(tree, survey.ribbons, withLines, probed);
}

/** `sample` has packed points of the cloud. */
export const areRibbonsNoise = ({ searcher, ribbons }: Survey, sample: Float64Array): boolean =>
  tailOff(searcher.tree, ribbons, sample);

export function planSurvey(survey: Survey): Batch {
  const { searcher, proposals, twigs, plain, isAnew } = survey;
  const { first, end } = searcher.tree;
  const held = heldIn(
    searcher.tree,
    proposals.filter(({ breadth, noise }) => breadth > LEAST_FLATNESS * noise),
    twigs,
  );
  const isLate = (node: number, level: number): boolean =>
    !survey.isEarly(node, level) &&
    (level === 0 ? !plain[node] : held[node] < (end[node] - first[node]) / 2);
  return survey.plan(searcher.effort, (node, level) => isAnew || isLate(node, level));
}

/** It sets the searcher's noise, and the survey's births. Or else it gives the strides to take. */
export function readSurvey(survey: Survey, found: Float32Array): Strides {
  const { searcher, proposals: all, probed, plain, isAnew } = survey;
  const { tree, floor, glance, sensor } = searcher;
  const late = searcher.withoutSheets(survey.read(found));
  const seen = isAnew ? late : all.concat(late);
  // A window says what the noise is.
  const strides = floor.window ? new Float32Array(0) : stridesOverSlices(tree, seen, probed);
  if (strides.length > 0) return strides;
  const real = seen.filter(
    (each) =>
      plain[each.node] !== Plain.Within && !isSweep(glance, sensor.ranging, each, each.share),
  );
  const known = new NoiseMap(tree);
  admit(
    tree,
    real.filter((each) => each.breadth > LEAST_FLATNESS * each.noise || isTerrace(each)),
    known,
  );
  searcher.noise = known.smoothed();
  survey.proposals = [];
  survey.ribbons = [];
  survey.births = admit(
    tree,
    real.filter((proposal) => searcher.isBroad(proposal)),
    new NoiseMap(tree),
  );
  return strides;
}
