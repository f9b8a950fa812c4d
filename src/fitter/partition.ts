// Cuts a large cloud into regions of about equal counts, by a k-d tree over a sample, and sorts points into them.
import type { Block } from '../input/source.js';
import { skewed } from '../kernels/curve.js';
import { dot } from '../manifold/vector.js';
import { orderStatistic, quantile } from '../math/order-statistic.js';
import { identityAxes } from '../math/pose.js';
import type { Mapping } from '../points/chunk.js';
import { routePoints } from './compiled.js';
import { splitPiles } from './piles.js';

/** A region also sees this many spacings of points beyond its edge, so that a face which a seam cuts is whole on both sides. */
const MARGIN_SPACINGS = 24;

/** A region's points, relative to its centre, and their indices in the input. */
export class Bucket {
  positions: Float32Array;
  rows: Uint32Array;
  count = 0;

  constructor(
    public centre: number[],
    room: number,
  ) {
    this.positions = new Float32Array(room * centre.length);
    this.rows = new Uint32Array(room);
  }

  add(positions: Float32Array, rows: Uint32Array): void {
    if (this.count + rows.length > this.rows.length) this.grow(this.count + rows.length);
    this.positions.set(positions, this.count * this.centre.length);
    this.rows.set(rows, this.count);
    this.count += rows.length;
  }

  /** Empties it for another region. */
  moveTo(centre: number[]): void {
    this.centre = centre;
    this.count = 0;
  }

  private grow(least: number): void {
    const { positions, rows } = this;
    this.rows = new Uint32Array(Math.ceil(1.3 * least));
    this.positions = new Float32Array(this.rows.length * this.centre.length);
    this.rows.set(rows);
    this.positions.set(positions);
  }
}

/** The points that a region labels, and those of its margin. */
export interface Region {
  own: Bucket;
  margin: Bucket;
}

export class Partition {
  /** For each region, its middle and about how many points it has. */
  readonly regions: { centre: number[]; count: number }[] = [];
  /** As in `Routes`. */
  private readonly cuts: Float64Array;
  private readonly children: Int32Array;
  private readonly piles: Float64Array;
  private nodes = 0;

  /** `sample` stands for `total` points, and no region should have more than `most`. */
  constructor(
    sample: number[][],
    total: number,
    most: number,
    private readonly dim: number,
  ) {
    const { piles, rest } = splitPiles(sample);
    const spread = total * (rest.length / sample.length);
    const count = Math.max(2, Math.ceil(spread / most));
    this.piles = new Float64Array(piles.flat());
    this.cuts = new Float64Array((count - 1) * (dim + 3));
    // Where the sample is too small to cut, the root leads to the one region.
    this.children = new Int32Array(2 * (count - 1)).fill(~0);
    // Askew to the axes, or a seam could run along a wall.
    const directions = skewed(identityAxes(dim));
    this.cut(rest, spread, count, directions);
  }

  /** Adds each of a block's points to the region that owns it and to those whose margin it is in, where these are `open`. */
  place({ positions: block, first }: Block, frame: Mapping, open: (Region | undefined)[]): void {
    const { dim, cuts, children, piles, regions } = this;
    const centres = new Float64Array(regions.flatMap(({ centre }) => centre));
    const isOpen = Uint8Array.from(open, (region) => Number(region !== undefined));
    const { starts, positions, rows } = routePoints(
      { dim, cuts, children, piles, centres, isOpen },
      block,
      first,
      frame,
    );
    open.forEach((region, r) =>
      [region?.own, region?.margin].forEach((bucket, k) => {
        const [from, to] = [starts[2 * r + k], starts[2 * r + k + 1]];
        bucket?.add(positions.subarray(from * dim, to * dim), rows.subarray(from, to));
      }),
    );
  }

  private cut(sample: number[][], total: number, regions: number, directions: number[][]): number {
    if (regions === 1 || sample.length < 2) {
      const centre = directions.map((_, k) =>
        quantile(
          sample.map((point) => point[k]),
          0.5,
        ),
      );
      return ~(this.regions.push({ centre, count: total }) - 1);
    }
    const node = this.nodes++;
    const at = (places: Float64Array, share: number): number =>
      orderStatistic(
        places,
        Math.min(places.length - 1, Math.max(0, Math.floor(share * places.length))),
      );
    const [{ direction, places }] = directions
      .map((direction) => {
        const places = new Float64Array(sample.map((point) => dot(direction, point)));
        return { direction, places, span: at(places, 0.9) - at(places, 0.1) };
      })
      .sort((a, b) => b.span - a.span);
    const share = (regions >> 1) / regions;
    const margin = MARGIN_SPACINGS / Math.sqrt(total);
    const middle = at(places, share);
    this.cuts.set(
      [...direction, at(places, share - margin), middle, at(places, share + margin)],
      node * (this.dim + 3),
    );
    const below = sample.filter((point) => dot(direction, point) < middle);
    const above = sample.filter((point) => dot(direction, point) >= middle);
    const [first, second] = [
      this.cut(below, total * share, regions >> 1, directions),
      this.cut(above, total * (1 - share), regions - (regions >> 1), directions),
    ];
    this.children.set([first, second], 2 * node);
    return node;
  }
}
