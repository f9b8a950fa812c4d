import type { SortedCloud } from '../../kernels/curve.js';
import type { TiledCloud } from '../../kernels/mixture.js';
import type { Problem } from '../problem.js';
import { LEAST_FLATNESS, SCAN_EFFORT } from './constants.js';
import type { Glance } from './glance.js';
import { NoiseFloor } from './noise-floor.js';
import type { NoiseMap } from './noise-map.js';
import { admit, readProposals, type Proposal } from './propose.js';
import { planSearch, type Runs, type Scope } from './search-plan.js';
import { isSweep, rippleFactor, type Sensor } from './sensor.js';
import type { Tree } from './tree.js';

/** Finds the planes to be born. `survey` tells it the noise. */
export class Searcher {
  readonly floor: NoiseFloor;
  sensor: Sensor = { usual: 0, quiet: 0, ranging: 0, growth: 1, crowding: 1, placeCost: 0 };
  /** By node: the noise that the survey found in and around it. */
  noise: Float32Array = new Float32Array(0);

  constructor(
    private readonly problem: Problem,
    readonly tree: Tree,
    readonly glance: Glance,
  ) {
    this.floor = new NoiseFloor(tree, glance, problem.options.window);
  }

  /** The share of the search's budget that the cloud needs. */
  get effort(): number {
    return Math.min(1, SCAN_EFFORT + 2 * this.sensor.crowding);
  }

  /** `known` holds the planes that were found so far. */
  async search(
    cloud: TiledCloud,
    runs: Runs,
    known: NoiseMap,
    effort: number,
  ): Promise<Proposal[]> {
    const all = await this.propose(cloud, runs, { effort: effort * this.effort });
    // A share of the leftovers says nothing of what lies beside a plane.
    const isReal = (proposal: Proposal): boolean =>
      !isSweep(this.glance, Math.min(this.sensor.ranging, this.noise[proposal.node]), proposal, 0);
    return admit(
      this.tree,
      all.filter((proposal) => isReal(proposal) && this.isBroad(proposal)),
      known,
    );
  }

  async propose(
    cloud: SortedCloud | TiledCloud,
    runs: Runs,
    { forced = false, ...scope }: Scope & { forced?: boolean },
  ): Promise<Proposal[]> {
    const { tree, floor, problem } = this;
    const plan = planSearch(tree, floor, runs, this.glance.hints, scope);
    if (plan.nodes.length === 0) return [];
    const found = await problem.kernels.search(cloud, {
      ...plan,
      seed: problem.random.below(2 ** 30),
    });
    return readProposals(found, plan, tree.dim, floor, forced);
  }

  isBroad({ node, breadth, noise, spread }: Proposal): boolean {
    // A window says how thick a plane may be, not how thick it is.
    if (this.floor.window) return breadth > LEAST_FLATNESS * spread;
    return breadth > LEAST_FLATNESS * Math.max(noise, rippleFactor(this.sensor) * this.noise[node]);
  }
}
