import { LEAST_FLATNESS, SCAN_EFFORT, SPARSE_SCALES, WINDOW_TILE } from './constants.js';
import { liesInSheet, type Eye } from './eye.js';
import type { Glance } from './glance.js';
import { NoiseFloor } from './noise-floor.js';
import type { NoiseMap } from './noise-map.js';
import { admit, readProposals, type Proposal } from './propose.js';
import { levelsOf, planSearch, type Runs, type SearchPlan } from './search-plan.js';
import { isSweep, rippleFactor, type Sensor } from './sensor.js';
import { fillBoxes, type Tree } from './tree.js';

/** Plans searches for the planes to be born, and reads what they find. The survey tells it the noise. */
export class Searcher {
  readonly floor: NoiseFloor;
  sensor: Sensor = { usual: 0, quiet: 0, ranging: 0, growth: 1, crowding: 1, placeCost: 0 };
  /** By node: the noise that the survey found in and around it. */
  noise: Float32Array = new Float32Array(0);

  /** `window` is the caller's, or 0. `eye` is the sensor's, once a survey has found it. */
  constructor(
    readonly tree: Tree,
    readonly glance: Glance,
    window: number,
    public eye: Eye | undefined,
  ) {
    this.floor = new NoiseFloor(tree, glance, window);
  }

  /** The share of the search's budget that the cloud needs. */
  get effort(): number {
    return Math.min(1, SCAN_EFFORT + 2 * this.sensor.crowding);
  }

  /** A node's side, in deviations of the noise at that size. */
  scalesAcross(node: number): number {
    const growth = this.floor.window ? WINDOW_TILE : this.sensor.growth;
    return this.tree.size[node] / (growth * this.noise[node]);
  }

  /** Whether a node is part of a scan whose points lie so many deviations apart that a few of them may be a whole face. */
  isSparse(node: number): boolean {
    return this.sensor.crowding === 0 && this.scalesAcross(node) > SPARSE_SCALES;
  }

  plan(
    runs: Runs,
    effort: number,
    levels = levelsOf(this.tree, runs),
    chosen = levels,
  ): SearchPlan {
    return planSearch(this.tree, this.floor, runs, this.glance.hints, effort, levels, chosen);
  }

  /** `bar` and `lines` are as in `readProposals`. */
  read(plan: SearchPlan, found: Float32Array, bar = 1, lines: Proposal[] = []): Proposal[] {
    return readProposals(found, plan, this.tree.dim, this.floor, bar, lines);
  }

  withoutSheets(proposals: Proposal[]): Proposal[] {
    const { eye } = this;
    return eye ? proposals.filter((plane) => !liesInSheet(eye, plane)) : proposals;
  }

  /** Those of a later search that are to be born. `known` holds the planes that were found so far. */
  newAmong(proposals: Proposal[], known: NoiseMap): Proposal[] {
    // A share of the leftovers says nothing of what lies beside a plane.
    const isReal = (proposal: Proposal): boolean =>
      !isSweep(this.glance, Math.min(this.sensor.ranging, this.noise[proposal.node]), proposal, 0);
    return admit(
      this.tree,
      this.withoutSheets(proposals).filter(
        (proposal) => isReal(proposal) && this.isBroad(proposal),
      ),
      known,
    );
  }

  isBroad({ node, breadth, noise, spread }: Proposal): boolean {
    // A window says how thick a plane may be, not how thick it is.
    if (this.floor.window) return breadth > LEAST_FLATNESS * spread;
    return breadth > LEAST_FLATNESS * Math.max(noise, rippleFactor(this.sensor) * this.noise[node]);
  }
}

/** `leafBoxes` are those of `tree.leaves`. */
export function openSearcher(
  tree: Tree,
  leafBoxes: Float32Array,
  glance: Glance,
  window: number,
  eye: Eye | undefined,
): Searcher {
  fillBoxes(tree, leafBoxes);
  return new Searcher(tree, glance, window, eye);
}
