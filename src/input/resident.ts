import type { Cloud } from '../kernels/kernels.js';
import type { Pose } from '../math/pose.js';
import type { Mapping } from '../points/chunk.js';
import type { Loaded, Source } from './source.js';

/** A source's points where the kernels run: in the coordinates of a mapping, or in a pose within those. */
export interface Placed extends Loaded {
  pose?: Pose;
}

/** Keeps one copy of a source's points with the kernels, from when it is first needed. */
export class Resident {
  private placed?: Placed;

  constructor(
    private readonly source: Source,
    private readonly mapping: Mapping,
  ) {}

  /** The copy that there is, or else one with no pose. */
  async get(): Promise<Placed> {
    this.placed ??= await this.source.load(this.mapping);
    return this.placed;
  }

  async replace(pose: Pose, load: () => Promise<Loaded>): Promise<Cloud> {
    this.release();
    this.placed = { ...(await load()), pose };
    return this.placed.cloud;
  }

  release(): void {
    this.placed?.cloud.release();
    this.placed = undefined;
  }
}
