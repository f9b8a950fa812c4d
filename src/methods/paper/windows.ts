// One round of the search: the best window among the points that are left.
import type { Cloud, Plane, WindowPeak, WindowSearch } from '../../kernels/kernels.js';
import { addScaled, dot, normalized, scaled } from '../../manifold/vector.js';
import { nearestAllowed } from '../axis.js';
import type { Problem } from '../problem.js';

/** Where the lattice is too coarse for the window, this many of its best normals are each tried again in up to this many nearby places. */
const ZOOM = { leaders: 32, neighbours: 64 };
/** A window is plainly a plane where it holds this many times the mean of the two beside it. */
const PLAIN = 3;
/** Otherwise up to this many others are weighed against it, with normals at least this cosine apart (10 degrees). */
const RIVALS = { most: 24, cosine: 0.985 };
/** A window with less than this share of its points clear of the planes so far is no new plane. */
const FRINGE = 0.2;

export interface Window extends Plane {
  count: number;
}

/** The slabs whose middles lie `distance` to either side of a plane. */
export function beside({ normal, origin }: Plane, distance: number): Plane[] {
  return [-distance, distance].map((step) => ({ normal, origin: addScaled(origin, normal, step) }));
}

/** Each normal's fullest window, fullest first. */
function* byCount(peaks: WindowPeak[], normals: Float64Array): Generator<Window> {
  const dim = normals.length / peaks.length;
  // One number holds the count and the index, because a typed array sorts far faster than objects.
  const keys = Float64Array.from(peaks, ({ count }, c) => c - count * peaks.length).sort();
  for (const key of keys) {
    const c = key - Math.floor(key / peaks.length) * peaks.length;
    const normal: number[] = [];
    for (let k = 0; k < dim; k++) normal.push(normals[c * dim + k]);
    yield { normal, origin: scaled(normal, peaks[c].offset), count: peaks[c].count };
  }
}

function firstOf(windows: Iterable<Window>, count: number): Window[] {
  const first: Window[] = [];
  for (const window of windows) if (first.push(window) === count) break;
  return first;
}

export class WindowFinder {
  /** `spacing` is the angle between neighbours among the search's normals. */
  constructor(
    private readonly problem: Problem,
    private readonly cloud: Cloud,
    private readonly search: WindowSearch,
    private readonly spacing: number,
  ) {}

  /** How many valid points lie in none of `slabs`. */
  async outside(slabs: readonly Plane[]): Promise<number> {
    const normals = this.search.normals.subarray(0, this.cloud.dim);
    return (
      await this.problem.kernels.windowPeaks(this.cloud, { ...this.search, normals, taken: slabs })
    ).voters;
  }

  /** The fullest window, unless it only slices through several surfaces and another stands out more from its sides. */
  async best(): Promise<Window> {
    const { normals, window, taken } = this.search;
    const { peaks, voters } = await this.problem.kernels.windowPeaks(this.cloud, this.search);
    const contrast = async (each: Window): Promise<number> =>
      each.count - (voters - (await this.outside([...taken, ...beside(each, window)]))) / 2;
    const fullest = await this.zoom(firstOf(byCount(peaks, normals), ZOOM.leaders));
    let best = { window: fullest, contrast: await contrast(fullest) };
    if (best.contrast >= (1 - 1 / PLAIN) * fullest.count) return fullest;
    const tried = [fullest];
    for (const rival of byCount(peaks, normals)) {
      if (rival.count <= best.contrast || tried.length > RIVALS.most) break;
      if (tried.some(({ normal }) => Math.abs(dot(normal, rival.normal)) > RIVALS.cosine)) continue;
      tried.push(rival);
      const score = await contrast(rival);
      if (score > best.contrast) best = { window: rival, contrast: score };
    }
    return best.window;
  }

  /** A window seldom sits squarely on its plane, and what it leaves within one width on either side can fill another. */
  async isFringe(window: Window, planes: readonly Plane[]): Promise<boolean> {
    const widened = planes.flatMap((plane) => beside(plane, this.search.window / 2));
    return (
      (await this.outside(widened)) - (await this.outside([...widened, window])) <
      FRINGE * window.count
    );
  }

  /** Searches about the leaders in ever smaller steps, until a step moves the furthest points by under half a window. */
  private async zoom(leaders: Window[]): Promise<Window> {
    const {
      cloud,
      search,
      problem: { kernels, random, options },
    } = this;
    const neighbours = Math.min(ZOOM.neighbours, 4 ** (cloud.dim - 1));
    for (let step = this.spacing; step * search.reach > search.window / 2; step /= Math.SQRT2) {
      const normals = new Float64Array(leaders.length * neighbours * cloud.dim);
      for (let c = 0; c < normals.length / cloud.dim; c++) {
        const { normal } = leaders[c % leaders.length];
        const moved =
          c < leaders.length
            ? normal
            : normalized(normal.map((value) => value + (random.gaussian() * step) / 2));
        normals.set(nearestAllowed(moved, options.axis), c * cloud.dim);
      }
      const { peaks } = await kernels.windowPeaks(cloud, { ...search, normals });
      leaders = firstOf(byCount(peaks, normals), Math.max(4, leaders.length >> 1));
    }
    return leaders[0];
  }
}
