import type { SortedCloud } from '../../kernels/curve.js';
import type { TiledCloud } from '../../kernels/mixture.js';
import type { Problem } from '../problem.js';
import { LEAST_FLATNESS } from './constants.js';
import type { Glance } from './glance.js';
import { NoiseFloor } from './noise-floor.js';
import { NoiseMap } from './noise-map.js';
import { admit, applyFloor, readProposals, type Proposal } from './propose.js';
import { obliqueRounding } from './rounding.js';
import { planSearch, type Runs } from './search-plan.js';
import { isSweep, measureSensor, rippleFactor, type Sensor } from './sensor.js';
import type { Tree } from './tree.js';

/** Finds the planes to be born: first in all the points, which also measures the noise, and then in what is left. */
export class Searcher {
  readonly floor: NoiseFloor;
  sensor: Sensor = { usual: 0, quiet: 0, growth: 1, placeCost: 0 };
  /** By node: the noise that the survey found in and around it. */
  noise: Float32Array = new Float32Array(0);

  constructor(
    private readonly problem: Problem,
    readonly tree: Tree,
    private readonly glance: Glance,
  ) {
    this.floor = new NoiseFloor(tree, glance, problem.options.window);
  }

  async survey(cloud: SortedCloud, effort: number): Promise<Proposal[]> {
    const { tree, floor } = this;
    const all = await this.propose(
      cloud,
      { first: tree.first, end: tree.end, isLast: () => false, widest: () => 0 },
      effort,
    );
    const exact = all.filter(({ measured, breadth }) => measured < 1e-3 * breadth);
    const oblique = obliqueRounding(
      this.glance,
      exact.map(({ normal }) => normal),
    );
    floor.roundings.push(...oblique);
    if (oblique.length > 0) for (const proposal of all) applyFloor(proposal, floor);
    const sensor = measureSensor(tree, all);
    const real = all.filter(
      ({ spread, share }) => tree.dim !== 3 || !isSweep(sensor.usual, spread, share),
    );
    const known = new NoiseMap(tree);
    // A terrace of rounding is no plane, but it tells the noise.
    const telling = real.filter(
      ({ breadth, noise, spread, measured, share }) =>
        breadth > LEAST_FLATNESS * noise || (share > 0.5 && spread > measured),
    );
    admit(tree, telling, known);
    this.sensor = floor.window ? { ...sensor, growth: 1 } : sensor;
    this.noise = known.smoothed();
    return admit(
      tree,
      real.filter((proposal) => this.isBroad(proposal)),
      new NoiseMap(tree),
    );
  }

  /** `known` holds the planes that were found so far. */
  async search(
    cloud: TiledCloud,
    runs: Runs,
    known: NoiseMap,
    effort: number,
  ): Promise<Proposal[]> {
    const all = await this.propose(cloud, runs, effort);
    // A share of the leftovers says nothing of what lies beside a plane.
    const isReal = ({ node, spread }: Proposal): boolean =>
      this.tree.dim !== 3 || !isSweep(Math.min(this.sensor.usual, this.noise[node]), spread, 0);
    return admit(
      this.tree,
      all.filter((proposal) => isReal(proposal) && this.isBroad(proposal)),
      known,
    );
  }

  async propose(
    cloud: SortedCloud | TiledCloud,
    runs: Runs,
    effort: number,
    forced = false,
  ): Promise<Proposal[]> {
    const { tree, floor, problem } = this;
    const plan = planSearch(tree, floor, runs, this.glance.hints, effort);
    if (plan.nodes.length === 0) return [];
    const found = await problem.kernels.search(cloud, {
      ...plan,
      seed: problem.random.below(2 ** 30),
    });
    return readProposals(found, plan, tree.dim, floor, forced);
  }

  private isBroad({ node, breadth, noise }: Proposal): boolean {
    return breadth > LEAST_FLATNESS * Math.max(noise, rippleFactor(this.sensor) * this.noise[node]);
  }
}
