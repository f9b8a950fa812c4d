import { partLocator } from '../geometry/shape.js';
import type { Mapping } from '../points/chunk.js';
import type { Block } from '../input/source.js';
import type { Moments } from '../math/moments.js';
import type { FitOptions, Hyperplane } from '../types.js';
import type { Labelled } from './labelled.js';
import { refitted } from './refitted.js';

/** Sums taken about the first point added, so that a small part far from the origin keeps its digits. */
class PartSums {
  private count = 0;
  private readonly pivot: Float64Array;
  private readonly sums: Float64Array;
  private readonly products: Float64Array;

  constructor(private readonly dim: number) {
    this.pivot = new Float64Array(dim);
    this.sums = new Float64Array(dim);
    this.products = new Float64Array(dim * dim);
  }

  add(point: Float64Array): void {
    const { dim, pivot, sums, products } = this;
    if (this.count++ === 0) pivot.set(point);
    for (let row = 0; row < dim; row++) {
      const along = point[row] - pivot[row];
      sums[row] += along;
      for (let k = 0; k < dim; k++) products[row * dim + k] += along * (point[k] - pivot[k]);
    }
  }

  moments({ centre, unit }: Mapping): Moments {
    const { dim, count } = this;
    const shift = Array.from(this.sums, (sum) => sum / (count || 1) / unit);
    return {
      weight: count,
      mean: shift.map((value, k) => value + (this.pivot[k] - centre[k]) / unit),
      covariance: Array.from(
        this.products,
        (sum, k) => sum / (count || 1) / unit / unit - shift[Math.floor(k / dim)] * shift[k % dim],
      ),
    };
  }
}

/** Gives each patch or segment of `described` a plane fitted to its own points. The labels are rewritten in place. */
export async function splitIntoParts(
  { planes, labels }: Labelled,
  described: Hyperplane[],
  blocks: AsyncIterable<Block>,
  mapping: Mapping,
  options: FitOptions,
): Promise<Labelled> {
  const dim = mapping.centre.length;
  const parents: number[] = [];
  const wholes = described.map((plane, j) => {
    const parts = (plane.patches ?? plane.segments ?? []).length;
    const first = parents.length;
    do parents.push(j);
    while (parents.length < first + parts);
    return { first, locate: parts > 1 ? partLocator(plane) : () => 0 };
  });
  const sums = parents.map(() => new PartSums(dim));
  const point = new Float64Array(dim);
  for await (const { first, count, positions } of blocks) {
    for (let i = 0; i < count; i++) {
      if (labels[first + i] < 0) continue;
      const whole = wholes[labels[first + i]];
      for (let k = 0; k < dim; k++) point[k] = positions[i * dim + k];
      labels[first + i] = whole.first + whole.locate(point);
      sums[labels[first + i]].add(point);
    }
  }
  const moments = sums.map((each) => each.moments(mapping));
  return {
    planes: parents.map((j, part) => refitted(planes[j], moments[part], options)),
    moments,
    labels,
  };
}
