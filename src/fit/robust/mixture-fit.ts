// The mixture on one sample: its EM loop, and which points each plane has.
import type { Cloud, Kernels } from '../../kernels/kernels.js';
import { loadPacked } from '../../kernels/packed.js';
import type { Component } from './component.js';
import { maximise } from './maximise.js';
import { merged, pruned, yieldToFiner } from './model-order.js';
import type { NoiseLimits } from './noise-limits.js';
import { gather, type WorkingSet } from './working-set.js';

/** A sample this small costs little to go over again. */
export const SMALL_SAMPLE = 3000;
/** The EM has settled when the planes that still change hold less than this share of the sample. */
const RESTLESS = 0.02;

export class MixtureFit {
  planes: Component[] = [];
  private cloud?: Cloud;
  /** The last E-step's labels, and the planes that they index, after their M-step. */
  private labels: Int32Array;
  private labelled: (Component | undefined)[] = [];

  constructor(
    private readonly kernels: Kernels,
    private readonly limits: NoiseLimits,
    public sample: WorkingSet,
  ) {
    this.labels = new Int32Array(sample.count).fill(-1);
  }

  /** The share of the sample that the planes hold. */
  get explained(): number {
    return this.planes.reduce((sum, plane) => sum + plane.mass, 0) / this.sample.count;
  }

  /** Before the first E-step, puts the points of `order` first. Both kinds of kernel are quicker where neighbours are together. */
  sortOnce(order: Uint32Array): void {
    if (this.cloud) return;
    const all = new Uint32Array(this.sample.count);
    const placed = new Uint8Array(all.length);
    all.set(order);
    for (let i = 0; i < order.length; i++) placed[order[i]] = 1;
    for (let i = 0, next = order.length; next < all.length; i++) if (!placed[i]) all[next++] = i;
    this.sample = gather(this.sample, all);
  }

  /** For each point, `value` of its plane, or `otherwise`. */
  byPoint(value: (plane: Component) => number, otherwise: number): Float32Array {
    const { labels } = this;
    const values = new Float32Array([
      otherwise,
      ...this.labelled.map((plane) =>
        plane && this.planes.includes(plane) ? value(plane) : otherwise,
      ),
    ]);
    const result = new Float32Array(labels.length);
    for (let i = 0; i < labels.length; i++) result[i] = values[labels[i] + 1];
    return result;
  }

  /** The points of those of `planes` that the last E-step labelled. */
  membersOf(planes: readonly Component[]): Map<Component, number[]> {
    const { labels } = this;
    const members = new Map(
      planes
        .filter((plane) => this.labelled.includes(plane))
        .map((plane) => [plane, [] as number[]]),
    );
    const lists = this.labelled.map((plane) => plane && members.get(plane));
    if (members.size > 0)
      for (let i = 0; i < labels.length; i++) if (labels[i] >= 0) lists[labels[i]]?.push(i);
    return members;
  }

  /** One E-step and M-step. Returns the planes that still have points; with `insist`, one that is losing them stays as it was. */
  async step(insist = false): Promise<Component[]> {
    this.cloud ??= await loadPacked(this.kernels, this.sample);
    const { labels, tallies } = await this.kernels.expect(this.cloud, this.planes, 'soft');
    this.labels = labels;
    this.labelled = this.planes.map((plane, j) => {
      const next = maximise(plane, tallies[j], this.limits, this.sample.count);
      return insist && !(next && next.mass > 0.7 * plane.mass && next.prominence > 0.5)
        ? plane
        : next;
    });
    return this.labelled.filter((plane) => plane !== undefined);
  }

  /** EM, with planes dropped and merged on the way, until the rest settle. */
  async refine(strict: boolean, checkpoint: () => Promise<void>): Promise<void> {
    const { count } = this.sample;
    const most = count < SMALL_SAMPLE ? 8 : 5;
    for (let iteration = 1; iteration <= most && this.planes.length > 0; iteration++) {
      await checkpoint();
      yieldToFiner(this.planes);
      const alive = await this.step();
      this.planes = pruned(alive, count, strict);
      // A merged plane has no labels, which the next search needs.
      if (iteration < most) this.planes = merged(this.planes, this.limits);
      const unjudged = this.planes.some(
        (plane) => plane.growing || plane.age < (strict || iteration < 3 ? 2 : 1),
      );
      const restless = alive.reduce(
        (sum, plane) => sum + (plane.settled && this.planes.includes(plane) ? 0 : plane.mass),
        0,
      );
      if (!unjudged && restless <= RESTLESS * count) return;
    }
  }

  release(): void {
    this.cloud?.release();
  }
}
