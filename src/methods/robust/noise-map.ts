import { NOISE_SHRINKAGE } from './constants.js';
import type { Tree } from './tree.js';

/** The noise of the planes that are known in each node, as a geometric mean over their points. */
export class NoiseMap {
  private readonly counts: Float64Array;
  private readonly logs: Float64Array;

  constructor(private readonly tree: Tree) {
    this.counts = new Float64Array(tree.size.length);
    this.logs = new Float64Array(tree.size.length);
  }

  add(node: number, count: number, noise: number): void {
    this.counts[node] += count;
    this.logs[node] += count * Math.log(noise);
  }

  /** Adds a finished node to its parent. */
  passUp(node: number): void {
    if (node === 0) return;
    this.counts[this.tree.parent[node]] += this.counts[node];
    this.logs[this.tree.parent[node]] += this.logs[node];
  }

  /** 0 where nothing is known. */
  within(node: number): number {
    return this.counts[node] > 0 ? Math.exp(this.logs[node] / this.counts[node]) : 0;
  }

  /** For each node, its own noise shrunk towards its parent's. All 0 where nothing is known. */
  smoothed(): Float32Array {
    const { counts, logs } = this;
    const means = new Float32Array(counts.length);
    if (counts[0] === 0) return means;
    for (let node = 0; node < means.length; node++) {
      const prior = node ? means[this.tree.parent[node]] : logs[0] / counts[0];
      means[node] = (logs[node] + NOISE_SHRINKAGE * prior) / (counts[node] + NOISE_SHRINKAGE);
    }
    for (let node = 0; node < means.length; node++) means[node] = Math.exp(means[node]);
    return means;
  }
}
