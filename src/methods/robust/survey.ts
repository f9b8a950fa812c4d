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
import type { Hierarchy } from './hierarchy.js';
import { NoiseMap } from './noise-map.js';
import { admit, applyFloor, type Proposal } from './propose.js';
import { obliqueRounding } from './rounding.js';
import { levelsOf, wholeNodes } from './search-plan.js';
import { isSweep, measureSensor, type Sensor } from './sensor.js';
import { isLeaf, rightOf, type Tree } from './tree.js';

export const enum Plain {
  No,
  /** One plane fills the node, with no more than the sensor's noise. */
  Yes,
  /** It lies within such a node. */
  Within,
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
  // A small feature shows in a small node's sample, so a node is plain only if its parts are.
  const hasPlainParts = (node: number, level: number): boolean => {
    if (levelOf[node] > 0 && levelOf[node] < level) return plain[node] === Plain.Yes;
    return (
      isLeaf(tree, node) ||
      (hasPlainParts(node + 1, level) && hasPlainParts(rightOf(tree, node), level))
    );
  };
  for (const { node, nearShare, noise, spread, breadth } of proposals) {
    const level = levelOf[node];
    if (
      level < 1 ||
      level > PLAIN_LEVELS ||
      nearShare < PLAIN_SHARE ||
      breadth < LEAST_FLATNESS * noise
    )
      continue;
    if (spread < PLAIN_NOISE * usual * Math.sqrt(growth) && hasPlainParts(node, level))
      plain[node] = Plain.Yes;
  }
  for (let node = 1; node < plain.length; node++)
    if (plain[tree.parent[node]]) plain[node] = Plain.Within;
  return plain;
}

/** For each node, the points that the planes of one level hold. */
function heldIn({ parent }: Tree, proposals: Proposal[], nodes: number[] = []): Float64Array {
  const held = new Float64Array(parent.length);
  const counts = new Uint8Array(parent.length);
  for (const node of nodes) counts[node] = 1;
  for (const { node, count } of proposals) held[node] += counts[node] * count;
  for (let node = parent.length - 1; node > 0; node--) held[parent[node]] += held[node];
  return held;
}

export interface Survey {
  /** The first planes to be born. */
  births: Proposal[];
  /** A `Plain` for each node. */
  plain: Uint8Array;
}

/** The survey's first part, over the small nodes. */
export interface Sounding extends Pick<Survey, 'plain'> {
  levels: number[][];
  proposals: Proposal[];
  /** Whether it has searched a node, and whether it has searched every leaf. */
  isEarly(node: number, level: number): boolean;
  isThorough: boolean;
}

/** It also sets the searcher's sensor. */
export async function sound({ searcher, sorted: cloud }: Hierarchy): Promise<Sounding> {
  const { tree, floor, glance } = searcher;
  const { first } = tree;
  const runs = wholeNodes(tree);
  const levels = levelsOf(tree, runs);
  // Some leaves are searched whatever lies above them: they show the noise at its finest.
  const stride = Math.ceil((levels[1]?.length ?? 0) / PROBED_NODES) || 1;
  const probed = new Uint8Array(first.length).fill(Number(stride === 1));
  levels[1]?.forEach((node) => tree.names[node] % stride || probed.fill(1, node, tree.after[node]));
  const isEarly = (node: number, level: number): boolean =>
    level === 0 ? probed[node] === 1 : level <= PLAIN_LEVELS;
  const all = await searcher.propose(cloud, runs, { levels, wanted: isEarly, effort: SCAN_EFFORT });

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

  const plain = stride > 1 ? findPlain(tree, levels, all, sensor) : new Uint8Array(first.length);
  return { levels, proposals: all, plain, isEarly, isThorough: stride === 1 };
}

/** It also sets the searcher's noise. */
export async function survey(
  { searcher, sorted: cloud }: Hierarchy,
  { levels, proposals: all, plain, isEarly, isThorough }: Sounding,
): Promise<Survey> {
  const { tree, glance, sensor } = searcher;
  const { first, end } = tree;
  const held = heldIn(
    tree,
    all.filter(({ breadth, noise }) => breadth > LEAST_FLATNESS * noise),
    levels[1],
  );
  const { effort } = searcher;
  // A small, crowded cloud is searched anew with the whole budget.
  const isAnew = effort === 1 && isThorough;
  const isLate = (node: number, level: number): boolean =>
    isAnew ||
    (!isEarly(node, level) &&
      (level === 0 ? !plain[node] : held[node] < (end[node] - first[node]) / 2));
  const late = await searcher.propose(cloud, wholeNodes(tree), { levels, wanted: isLate, effort });

  const real = (isAnew ? late : all.concat(late)).filter(
    (each) =>
      plain[each.node] !== Plain.Within && !isSweep(glance, sensor.ranging, each, each.share),
  );
  const known = new NoiseMap(tree);
  // A terrace of rounding is no plane, but it tells the noise.
  admit(
    tree,
    real.filter(
      ({ breadth, noise, spread, measured, share }) =>
        breadth > LEAST_FLATNESS * noise || (share > 0.5 && spread > measured),
    ),
    known,
  );
  searcher.noise = known.smoothed();
  return {
    births: admit(
      tree,
      real.filter((proposal) => searcher.isBroad(proposal)),
      new NoiseMap(tree),
    ),
    plain,
  };
}
