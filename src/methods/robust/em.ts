// The mixture's turns with the kernels: steps of EM, and searches for births.
import type { TiledCloud } from '../../kernels/mixture.js';
import type { Problem } from '../problem.js';
import type { BirthSearch } from './births.js';
import {
  censusOf,
  finishStep,
  joinDetached,
  mergeLayers,
  moveSurfaces,
  partSurfaces,
  planBirths,
  planForcedBirth,
  pruneLast,
  seedBirths,
  seedOrCut,
  stepTable,
} from './compiled.js';
import { MANY_DEATHS } from './constants.js';
import { search } from './hierarchy.js';
import type { Mixture } from './mixture.js';

/** The steps after each plane that is forced. */
const FORCED_STEPS = 6;

export class Em {
  constructor(
    private readonly problem: Problem,
    readonly mixture: Mixture,
    readonly sample: TiledCloud,
  ) {}

  /** The share of the sample that the surfaces hold. */
  get explained(): number {
    return censusOf(this.mixture).explained;
  }

  /** One E-step and one M-step. */
  async step(withProfiles = false): Promise<void> {
    const { problem, mixture, sample } = this;
    const table = stepTable(mixture);
    finishStep(
      mixture,
      await problem.kernels.expect(sample, table, withProfiles ? table.planes : 0),
    );
  }

  /** A step, then merges and deaths, and on request splits. */
  async refine({ last = false, splitting = false } = {}): Promise<void> {
    await this.step(splitting || last);
    moveSurfaces(this.mixture, last, splitting);
  }

  /** As `planBirths` says. */
  async giveBirth(spare: number, stalled: boolean): Promise<void> {
    for (const [k, each] of planBirths(this.mixture, spare, stalled).entries())
      seedBirths(this.mixture, k, await this.searchAmong(each));
  }

  /** Layers, and parts that only a waist joins, come apart, and coplanar parts that are apart join. */
  async regroup(): Promise<void> {
    partSurfaces(this.mixture);
    await this.step();
    mergeLayers(this.mixture);
    await this.pruneToRest();
    joinDetached(this.mixture);
  }

  /** Makes up the number of planes that the caller asks for, with moves that the score alone would refuse. */
  async makeUpCount(wanted: number, pause: () => Promise<void>): Promise<void> {
    const { mixture } = this;
    const missing = (): number => wanted - censusOf(mixture).planes;
    for (let tries = 2 * missing(); tries > 0 && missing() > 0; tries--) {
      await pause();
      await this.step();
      const found = await this.searchAmong(planForcedBirth(mixture));
      if (!seedOrCut(mixture, found, tries % 2 === 1)) return;
      for (let k = 0; k < FORCED_STEPS; k++) await this.step();
    }
  }

  /** Slices of a volume hide each other's sidebands, so after many deaths the survivors are judged again. */
  private async pruneToRest(): Promise<void> {
    const kept = 1 - MANY_DEATHS * (1 - Math.sqrt(this.mixture.searcher.sensor.crowding));
    for (;;) {
      const before = this.explained;
      pruneLast(this.mixture);
      const after = this.explained;
      if (after >= kept * before || after === 0) return;
      await this.step();
    }
  }

  private async searchAmong({ pick, batch }: BirthSearch): Promise<Float32Array> {
    const cloud = await this.problem.kernels.pick(this.sample, pick);
    return search(this.problem, cloud, batch).finally(() => cloud.release());
  }
}
