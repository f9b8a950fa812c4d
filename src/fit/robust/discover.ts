// Finds the planes of one sample: search what is unexplained, let all planes compete in EM, and repeat.
import type { Cloud } from '../../kernels/kernels.js';
import { isThick, maximise, type Component } from './component.js';
import { merged, pruned } from './model-order.js';
import { search, type Effort, type SearchContext } from './search.js';
import { select } from './select.js';
import { bestSplit } from './split.js';
import type { WorkingSet } from './working-set.js';

export interface DiscoveryContext extends SearchContext {
  /** Reports progress from 0 to 1, and throws after an abort. */
  checkpoint(fraction: number): Promise<void>;
}

const MAX_ROUNDS = 12;
const MAX_ITERATIONS = 8;
/** A thorough search is worth its cost where more than this share of the whole cloud is unexplained. */
const HEAVY_CLUTTER = 0.3;
/** With fewer points than this, what a thick plane hides does not stand out in a search at every width. */
const FEW_POINTS = 200;
const NOISIER = 1.25;

const log = (...a: unknown[]): void => { if ((globalThis as { DBG?: boolean }).DBG) console.log(...a); };

class Discovery {
  planes: Component[] = [];
  /** The last E-step's labels, and the planes that they index, after their M-step. */
  private labels: Int32Array;
  private labelled: (Component | undefined)[] = [];

  constructor(private readonly context: DiscoveryContext, private readonly sample: WorkingSet, private readonly cloud: Cloud) {
    this.labels = new Int32Array(sample.count).fill(-1);
  }

  /** The share of the sample that the planes hold. */
  get explained(): number {
    return this.planes.reduce((sum, plane) => sum + plane.mass, 0) / this.sample.count;
  }

  /** The log-likelihood's part that finding, or sharpening, a plane raises. */
  get merit(): number {
    return this.planes.reduce((sum, plane) => sum + Math.min(1, plane.prominence) ** 2 * plane.mass * Math.log(1 + plane.breadth / plane.scale), 0);
  }

  /** Searches what is unexplained, and large thick planes for finer ones. Returns how many planes it added. */
  explore(effort: Effort): Promise<number> {
    const free = this.context.limits.halfWindow === undefined;
    return this.propose(effort, (plane) => (free && isThick(plane) && plane.mass >= FEW_POINTS && !plane.whole ? 2 * plane.scale : 0));
  }

  /**
   * Among few points, one wide plane can swallow parts of several, and nothing finer stands out by itself.
   * So where a plane is noisier than the rest, its points are searched again at their width.
   */
  async reconsider(): Promise<number> {
    const scales = this.planes.filter((plane) => plane.trust === 1).map((plane) => plane.scale).sort((a, b) => a - b);
    const usual = scales[Math.floor((scales.length - 1) / 2.5)];
    const suspect = (plane: Component): boolean => isThick(plane) && plane.mass < FEW_POINTS && plane.scale > NOISIER * usual;
    return this.planes.some(suspect) ? this.propose('quick', (plane) => (suspect(plane) ? Infinity : 0), 2 * usual) : 0;
  }

  /** `claim` gives the half-width with which a plane holds its points: 0 keeps them from the search, Infinity frees them. */
  private async propose(effort: Effort, claim: (plane: Component) => number, halfWindow?: number): Promise<number> {
    const { labels, sample, context } = this;
    const held = [Infinity, ...this.labelled.map((plane) => (plane && this.planes.includes(plane) ? claim(plane) : Infinity))];
    const indices = new Uint32Array(sample.count);
    let count = 0;
    for (let i = 0; i < sample.count; i++) if (held[labels[i] + 1] > 0) indices[count++] = i;
    if (count < sample.dim + 2) return 0;
    const findings = await search(context, sample, indices.subarray(0, count), effort, halfWindow);
    const claims = new Float32Array(findings.order.length).map((_, i) => held[labels[findings.order[i]] + 1]);
    const found = merged(select(findings, claims, context.limits), context.limits);
    log('search', effort, halfWindow, count, 'cands', findings.candidates.length, 'found', found.length);
    this.planes = [...this.planes, ...found];
    return found.length;
  }

  /** Tries each plane as two, once, and says how many it split. */
  split(): number {
    const untried = this.labelled.map((plane) => (plane && !plane.whole && this.planes.includes(plane) ? [] as number[] : undefined));
    this.labels.forEach((label, i) => untried[label]?.push(i));
    const before = this.planes.length;
    this.planes = this.planes.flatMap((plane) => {
      const members = untried[this.labelled.indexOf(plane)];
      if (!members) return plane;
      plane.whole = true;
      return bestSplit(plane, this.sample, members, this.context.limits) ?? plane;
    });
    log('split', this.planes.length - before);
    return this.planes.length - before;
  }

  /** EM until the planes settle. */
  async refine(strict: boolean, fraction: number): Promise<void> {
    const { kernels, limits } = this.context;
    for (let iteration = 1; this.planes.length > 0; iteration++) {
      await this.context.checkpoint(fraction);
      const { labels, tallies } = await kernels.expect(this.cloud, this.planes, 'soft');
      this.labels = labels;
      this.labelled = this.planes.map((plane, j) => maximise(plane, tallies[j], limits, this.sample.count));
      const alive = this.labelled.filter((plane) => plane !== undefined);
      // Merging voids the labels, which the next search needs.
      const last = iteration >= MAX_ITERATIONS;
      this.planes = last ? pruned(alive, strict) : merged(pruned(alive, strict), limits);
      const restless = this.planes.reduce((sum, plane) => sum + (plane.settled ? 0 : plane.age < 2 ? Infinity : plane.mass), 0);
      const lost = alive.reduce((sum, plane) => sum + (this.planes.includes(plane) ? 0 : plane.mass), 0);
      log('  em', iteration, tallies.length, '->', this.planes.length, 'explained', this.explained.toFixed(3), 'restless', restless.toFixed(0), 'lost', lost.toFixed(0));
      if ((globalThis as { DBG?: number }).DBG === 2) for (const p of alive) log('      ', this.planes.includes(p) ? ' ' : 'x', p.normal.map((v) => v.toFixed(2)).join(','), 'm', p.mass.toFixed(1), 's', p.scale.toPrecision(2), 'b', p.breadth.toPrecision(2), 'gain', p.gain.toFixed(1), 'prom', p.prominence.toFixed(2), 'age', p.age, p.grid.columns, p.grid.rows);
      if (last || restless + lost <= 0.01 * this.sample.count) return;
    }
  }
}

/** `share` is the part of the whole cloud that the sample was drawn from. */
export async function discover(context: DiscoveryContext, sample: WorkingSet, share: number): Promise<Component[]> {
  const { positions, dim, count } = sample;
  const cloud = await context.kernels.load(count, dim, (out, first) => out.set(positions.subarray(first * dim, first * dim + out.length)));
  try {
    const discovery = new Discovery(context, sample, cloud);
    // When one way of finding planes stops paying, the next takes over; any success starts again from the first.
    const moves = [
      async () => (await discovery.explore('quick')) + discovery.split(),
      () => discovery.reconsider(),
      async () => (share * (1 - discovery.explained) > HEAVY_CLUTTER ? discovery.explore('thorough') : 0),
    ];
    let record = 0;
    for (let move = 0, round = 0; move < moves.length && round < MAX_ROUNDS; ) {
      const fraction = 1 - 0.6 ** round;
      await context.checkpoint(fraction);
      if ((await moves[move]()) > 0) {
        await discovery.refine(false, fraction);
        round++;
      }
      move = discovery.merit > 1.002 * record + 5 * dim ? 0 : move + 1;
      record = Math.max(record, discovery.merit);
    }
    for (let before = Infinity; discovery.planes.length < before; ) {
      before = discovery.planes.length;
      const kept = pruned(discovery.planes, true);
      if (kept.length === before) break;
      discovery.planes = kept;
      await discovery.refine(true, 1);
    }
    return discovery.planes;
  } finally {
    cloud.release();
  }
}
