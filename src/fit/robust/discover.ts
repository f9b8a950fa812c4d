// Finds the planes of one sample: search what is unexplained, let all planes compete in EM, and repeat.
import type { Cloud } from '../../kernels/kernels.js';
import { meanSquare } from '../../math/moments.js';
import { isThick, maximise, type Component } from './component.js';
import { isBlur, isJumble, merged, pruned, yieldToFiner } from './model-order.js';
import { isFewLines, isScanPattern, usualScale } from './scan-pattern.js';
import { search, type Effort, type SearchContext } from './search.js';
import { select } from './select.js';
import { bestSplit } from './split.js';
import { warpOf } from './warp.js';
import type { WorkingSet } from './working-set.js';

export interface DiscoveryContext extends SearchContext {
  /** The planes of earlier samples, with their mass in the whole cloud. */
  known: readonly Component[];
  /** Reports progress from 0 to 1, and throws after an abort. */
  checkpoint(fraction: number): Promise<void>;
}

const MAX_ROUNDS = 12;
/** A thorough search is worth its cost where more than this share of the whole cloud is unexplained. */
const HEAVY_CLUTTER = 0.3;
/** With fewer points than this, what a thick plane hides does not stand out in a search at every width. */
const FEW_POINTS = 200;
/** A sample this small costs little to search again. */
const SMALL_SAMPLE = 3000;
const NOISIER = 1.25;

const log = (...a: unknown[]): void => { if ((globalThis as { DBG?: boolean }).DBG) console.log(...a); };

function meritOf(planes: readonly Component[]): number {
  return planes.reduce((sum, plane) => sum + Math.min(1, plane.prominence) ** 2 * plane.mass * Math.log(1 + plane.breadth / plane.scale), 0);
}

function inherits(heir: Component, plane: Component): boolean {
  return meanSquare(heir.moments, plane.normal, plane.origin) < (2 * plane.scale) ** 2;
}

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
    return meritOf(this.planes);
  }

  /** Searches what is unexplained, and large thick planes for finer ones. Returns how many planes it added. */
  explore(effort: Effort): Promise<number> {
    const free = this.context.limits.halfWindow === undefined;
    const finest = this.planes.reduce((least, plane) => (plane.mass >= FEW_POINTS ? Math.min(least, plane.scale) : least), Infinity);
    const searchable = (plane: Component): boolean => plane.mass >= FEW_POINTS && (plane.whole ? isBlur(plane, finest) : isThick(plane));
    return this.propose(effort, (plane) => (free && searchable(plane) ? 2 * plane.scale : 0));
  }

  /**
   * Among few points, one wide plane can swallow parts of several, and nothing finer stands out by itself.
   * So where a plane is noisier than the rest, its points are searched again at their width.
   */
  async reconsider(): Promise<number> {
    if (this.sample.count >= SMALL_SAMPLE || this.context.known.length > 0) return 0;
    const scales = this.planes.filter((plane) => plane.trust === 1).map((plane) => plane.scale).sort((a, b) => a - b);
    const usual = scales[Math.floor((scales.length - 1) / 2.5)];
    const suspect = (plane: Component): boolean => isThick(plane) && plane.mass < FEW_POINTS && plane.scale > NOISIER * usual;
    const worthwhile = this.planes.some(suspect) || (usual > 0 && this.explained < 0.93);
    if (!worthwhile) return 0;
    const added = await this.propose('quick', (plane) => (suspect(plane) ? Infinity : 0), 2 * usual);
    // A suspect gives way to what was found in it. If it really is that noisy, the EM widens its heir.
    const heirs = this.planes.slice(this.planes.length - added);
    this.planes = this.planes.filter((plane) => heirs.includes(plane) || !suspect(plane) || !heirs.some((heir) => inherits(heir, plane)));
    return added;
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
    const found = merged(select(findings, claims, context.limits, [...context.known, ...this.planes]), context.limits);
    log('search', effort, halfWindow, count, 'cands', findings.candidates.length, 'found', found.length);
    this.planes = [...this.planes, ...found];
    return found.length;
  }

  /** The points of those of `planes` that the last E-step labelled. */
  membersOf(planes: readonly Component[]): Map<Component, number[]> {
    const { labels } = this;
    const members = new Map(planes.filter((plane) => this.labelled.includes(plane)).map((plane) => [plane, [] as number[]]));
    const lists = this.labelled.map((plane) => plane && members.get(plane));
    if (members.size > 0) for (let i = 0; i < labels.length; i++) if (labels[i] >= 0) lists[labels[i]]?.push(i);
    return members;
  }

  /** Tries each plane as two, once, and says how many it split. */
  split(): number {
    const untried = this.membersOf(this.planes.filter((plane) => !plane.whole));
    const before = this.planes.length;
    this.planes = this.planes.flatMap((plane) => {
      const members = untried.get(plane);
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
      yieldToFiner(this.planes);
      const { labels, tallies } = await kernels.expect(this.cloud, this.planes, 'soft');
      this.labels = labels;
      this.labelled = this.planes.map((plane, j) => maximise(plane, tallies[j], limits, this.sample.count));
      const alive = this.labelled.filter((plane) => plane !== undefined);
      // Merging voids the labels, which the next search needs.
      const last = iteration >= (this.sample.count < SMALL_SAMPLE ? 8 : 5);
      this.planes = pruned(alive, this.sample.count, strict);
      if (!last) this.planes = merged(this.planes, limits);
      const restless = this.planes.reduce((sum, plane) => sum + (plane.settled ? 0 : strict && plane.age < 2 ? Infinity : plane.mass), 0);
      const lost = alive.reduce((sum, plane) => sum + (this.planes.includes(plane) ? 0 : plane.mass), 0);
      log('  em', iteration, tallies.length, '->', this.planes.length, 'explained', this.explained.toFixed(3), 'restless', restless.toFixed(0), 'lost', lost.toFixed(0));
      if ((globalThis as { DBG?: number }).DBG === 2) for (const p of alive) log('      ', this.planes.includes(p) ? ' ' : 'x', p.normal.map((v) => v.toFixed(2)).join(','), 'm', p.mass.toFixed(1), 's', p.scale.toPrecision(2), 'b', p.breadth.toPrecision(2), 'gain', p.gain.toFixed(1), 'prom', p.prominence.toFixed(2), 'age', p.age, p.grid.columns, p.grid.rows);
      const voided = this.planes.some((plane) => plane.growing || plane.age < (iteration < 3 ? 2 : 1));
      if (last || (!voided && restless + lost <= 0.02 * this.sample.count)) return;
    }
  }
}

/** `share` is the part of the whole cloud that the sample was drawn from. */
export async function discover(context: DiscoveryContext, sample: WorkingSet, share: number, rate: number): Promise<Component[]> {
  const { positions, dim, count } = sample;
  const cloud = await context.kernels.load(count, dim, (out, first) => out.set(positions.subarray(first * dim, first * dim + out.length)));
  try {
    const discovery = new Discovery(context, sample, cloud);
    // When one way of finding planes stops paying, the next takes over; any success starts again from the first.
    const moves = [
      async () => (await discovery.explore('quick')) + discovery.split(),
      () => discovery.reconsider(),
      async () => (share * (1 - discovery.explained) > (count < SMALL_SAMPLE ? 0.1 : HEAVY_CLUTTER) ? discovery.explore('thorough') : 0),
    ];
    let record = 0;
    const earlier = meritOf(context.known) * rate;
    for (let move = 0, round = 0; move < moves.length && round < MAX_ROUNDS; ) {
      const fraction = 1 - 0.6 ** round;
      await context.checkpoint(fraction);
      if ((await moves[move]()) > 0) {
        await discovery.refine(false, fraction);
        round++;
      }
      move = discovery.merit > record + 0.005 * Math.min(record + earlier, 6 * record) + 5 * dim ? 0 : move + 1;
      record = Math.max(record, discovery.merit);
    }
    for (let before = Infinity; discovery.planes.length < before; ) {
      before = discovery.planes.length;
      const kept = pruned(discovery.planes, count, true);
      if (kept.length === before) break;
      discovery.planes = kept;
      await discovery.refine(true, 1);
    }
    const usual = usualScale([...context.known, ...discovery.planes]);
    return [...discovery.membersOf(discovery.planes)]
      .filter(([plane, members]) => !isScanPattern(plane, usual, sample, members) && !isFewLines(plane, sample, members))
      .map(([plane, members]) => ({ ...plane, warp: warpOf(plane, sample, members) }))
      .filter((plane) => !isJumble(plane, usual, count / share));
  } finally {
    cloud.release();
  }
}
