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
  pruneLast,
  seedBirths,
  stepTable,
} from './compiled.js';
import { MANY_DEATHS } from './constants.js';
import { search } from './hierarchy.js';
import type { Mixture } from './mixture.js';

export class Em {
  constructor(
    readonly problem: Problem,
    readonly mixture: Mixture,
    readonly sample: TiledCloud,
  ) {}

  /** The share of the sample that the surfaces hold. */
  get explained(): number {
    return censusOf(this.mixture).explained;
  }

  /** One E-step and one M-step. */
  async step(withProfiles = false, table = stepTable(this.mixture)): Promise<void> {
    const { problem, mixture, sample } = this;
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
  async giveBirth(spare: number, stalled: boolean, bar = 1): Promise<void> {
    for (const [k, each] of planBirths(this.mixture, spare, stalled).entries())
      seedBirths(this.mixture, k, await this.searchAmong(each), bar);
  }

  /** Layers, and parts that only a waist joins, come apart, and coplanar parts that are apart join. */
  async regroup(): Promise<void> {
    partSurfaces(this.mixture);
    await this.step();
    mergeLayers(this.mixture);
    await this.pruneToRest();
    joinDetached(this.mixture);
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

  async searchAmong({ pick, batch }: BirthSearch): Promise<Float32Array> {
    const cloud = await this.problem.kernels.pick(this.sample, pick);
    return search(this.problem, cloud, batch).finally(() => cloud.release());
  }
}
