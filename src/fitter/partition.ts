// Cuts a large cloud into regions of about equal counts, by a k-d tree over a sample, and sorts points into them.
import { skewed } from '../kernels/curve.js';
import { dot } from '../manifold/vector.js';
import { identityAxes } from '../math/pose.js';

/** A region also sees this many spacings of points beyond its edge, so that a face which a seam cuts is whole on both sides. */
const MARGIN_SPACINGS = 24;

/** A region's points, relative to its centre, with their indices in the input. */
export class Bucket {
  positions: Float32Array;
  rows: Uint32Array;
  count = 0;

  constructor(
    readonly centre: number[],
    room: number,
  ) {
    this.positions = new Float32Array(room * centre.length);
    this.rows = new Uint32Array(room);
  }

  add(point: Float64Array, row: number): void {
    const { centre } = this;
    if (this.count === this.rows.length) this.grow();
    for (let k = 0, at = this.count * centre.length; k < centre.length; k++)
      this.positions[at + k] = point[k] - centre[k];
    this.rows[this.count++] = row;
  }

  private grow(): void {
    const { positions, rows } = this;
    this.rows = new Uint32Array(Math.ceil(1.3 * rows.length) + 1024);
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
  /** For each node, a direction, and then where along it the margin starts, the cut lies and the margin ends. */
  private readonly cuts: Float64Array;
  /** Each node's two children. Region r is ~r. */
  private readonly children: Int32Array;
  private readonly stack: Int32Array;
  private nodes = 0;

  /** `sample` stands for `total` points, and no region should have more than `most`. */
  constructor(
    sample: number[][],
    total: number,
    most: number,
    private readonly dim: number,
  ) {
    const count = Math.max(2, Math.ceil(total / most));
    this.cuts = new Float64Array((count - 1) * (dim + 3));
    this.children = new Int32Array(2 * (count - 1));
    this.stack = new Int32Array(count);
    // Askew to the axes, or a seam could run along a wall.
    const directions = skewed(identityAxes(dim));
    this.cut(sample, total, count, directions);
  }

  /** Adds a point to the region that owns it and to those whose margin it is in, where these are `open`. */
  place(point: Float64Array, row: number, open: (Region | undefined)[]): void {
    const { dim, cuts, children, stack } = this;
    for (let node = 0, waiting = 0, isOwn = true; ;) {
      if (node < 0) {
        const region = open[~node];
        if (region) (isOwn ? region.own : region.margin).add(point, row);
        if (waiting === 0) return;
        node = stack[--waiting];
        isOwn = false;
        continue;
      }
      const at = node * (dim + 3);
      let along = 0;
      for (let k = 0; k < dim; k++) along += cuts[at + k] * point[k];
      const side = Number(along >= cuts[at + dim + 1]);
      if (along > cuts[at + dim] && along < cuts[at + dim + 2])
        stack[waiting++] = children[2 * node + 1 - side];
      node = children[2 * node + side];
    }
  }

  private cut(sample: number[][], total: number, regions: number, directions: number[][]): number {
    if (regions === 1 || sample.length < 2) {
      const centre = directions.map(
        (_, k) => Float64Array.from(sample, (point) => point[k]).sort()[sample.length >> 1] ?? 0,
      );
      return ~(this.regions.push({ centre, count: total }) - 1);
    }
    const node = this.nodes++;
    const at = (places: Float64Array, share: number): number =>
      places[Math.min(places.length - 1, Math.max(0, Math.floor(share * places.length)))];
    const [{ direction, places }] = directions
      .map((each) => ({
        direction: each,
        places: Float64Array.from(sample, (point) => dot(each, point)).sort(),
      }))
      .sort(
        (a, b) => at(b.places, 0.9) - at(b.places, 0.1) - (at(a.places, 0.9) - at(a.places, 0.1)),
      );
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
