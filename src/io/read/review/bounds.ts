import type { Points } from '../../../types.js';

const SAMPLE = 10_000;

/** The finite ones of some evenly spaced points. */
export function samplePoints({ positions, dim }: Points): number[][] {
  const sample = [];
  const step = dim * Math.ceil(positions.length / dim / SAMPLE);
  for (let at = 0; at < positions.length; at += step) {
    const point = [];
    for (let k = 0; k < dim; k++) point.push(positions[at + k]);
    if (point.every(Number.isFinite)) sample.push(point);
  }
  return sample;
}

export function boundsOf(points: number[][], dim: number): { low: number[]; high: number[] } {
  const [low, high] = [Infinity, -Infinity].map((start) => new Array<number>(dim).fill(start));
  for (const point of points) {
    for (let k = 0; k < dim; k++) {
      low[k] = Math.min(low[k], point[k]);
      high[k] = Math.max(high[k], point[k]);
    }
  }
  return { low, high };
}
