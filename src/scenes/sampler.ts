import { dot } from '../manifold/vector.js';
import { Random } from '../math/random.js';
import type { PlaneEquation, Points, PointStream } from '../types.js';
import type { Part } from './parts.js';

export interface Layout {
  dim: number;
  parts: readonly Part[];
  /** The standard deviation of the Gaussian noise along each surface's normal. */
  noise: number;
  /** Added to every point. */
  origin?: readonly number[];
}

export interface Scene extends Points {
  positions: Float64Array;
  /** For each point, an index into `planes`, or -1 for clutter. */
  labels: Int32Array;
  /** By expected count, largest first. Coplanar parts share one. */
  planes: PlaneEquation[];
}

/** The same points as the whole scene has, whatever the size of the chunks. */
export interface SceneStream extends PointStream {
  planes: PlaneEquation[];
  read(): AsyncIterable<Scene>;
}

const CHUNK_POINTS = 1 << 20;
const GUIDE_SIZE = 4096;

function coplanar(a: PlaneEquation, b: PlaneEquation): boolean {
  const cosine = dot(a.normal, b.normal);
  return (
    Math.abs(cosine) > 1 - 1e-12 &&
    Math.abs(a.offset - cosine * b.offset) < 1e-9 * (1 + Math.abs(a.offset))
  );
}

/** Draws a layout's points one after another, each from a part chosen by weight, so that any run of them is a fair sample. */
class Sampler {
  readonly planes: PlaneEquation[];
  private readonly partLabels: number[];
  private readonly cumulative: number[];
  /** For each equal slice of the unit interval, the first part that reaches into it. */
  private readonly guide: Int32Array;
  private readonly origin: Float64Array;
  private readonly random: Random;

  constructor(
    private readonly layout: Layout,
    seed: number,
  ) {
    const groups: { plane: PlaneEquation; weight: number }[] = [];
    const groupOf = layout.parts.map(({ plane, weight }) => {
      if (!plane) return undefined;
      let group = groups.find((other) => coplanar(other.plane, plane));
      if (!group) groups.push((group = { plane, weight: 0 }));
      group.weight += weight;
      return group;
    });
    groups.sort((a, b) => b.weight - a.weight);
    this.origin = layout.origin ? Float64Array.from(layout.origin) : new Float64Array(layout.dim);
    // Adding zero turns -0 into 0.
    this.planes = groups.map(({ plane: { normal, offset } }) => ({
      normal: normal.map((value) => value + 0),
      offset: offset + dot(normal, this.origin),
    }));
    this.partLabels = groupOf.map((group) => (group ? groups.indexOf(group) : -1));
    let total = 0;
    this.cumulative = layout.parts.map(({ weight }) => (total += weight)).map((sum) => sum / total);
    this.guide = new Int32Array(GUIDE_SIZE).map((_, slice) =>
      this.cumulative.findIndex((sum) => sum > slice / GUIDE_SIZE),
    );
    this.random = new Random(seed);
  }

  next(count: number): Scene {
    const {
      layout: { dim, parts, noise },
      random,
      cumulative,
      guide,
      origin,
      partLabels,
      planes,
    } = this;
    const positions = new Float64Array(count * dim);
    const labels = new Int32Array(count);
    for (let i = 0, at = 0; i < count; i++, at += dim) {
      const pick = random.uniform();
      let index = guide[Math.floor(pick * GUIDE_SIZE)];
      while (cumulative[index] < pick) index++;
      const part = parts[index];
      part.place(random, positions, at);
      labels[i] = partLabels[index];
      if (part.plane) {
        const error = (part.noise ?? noise) * random.gaussian();
        for (let k = 0; k < dim; k++) positions[at + k] += error * part.plane.normal[k];
      }
      for (let k = 0; k < dim; k++) positions[at + k] += origin[k];
    }
    return { dim, positions, labels, planes };
  }
}

export function sampleLayout(layout: Layout, count: number, seed = 0): Scene {
  return new Sampler(layout, seed).next(count);
}

export function streamLayout(
  layout: Layout,
  count: number,
  seed = 0,
  chunkPoints = CHUNK_POINTS,
): SceneStream {
  return {
    dim: layout.dim,
    count,
    planes: new Sampler(layout, seed).planes,
    async *read() {
      const sampler = new Sampler(layout, seed);
      for (let done = 0; done < count; done += chunkPoints)
        yield sampler.next(Math.min(chunkPoints, count - done));
    },
  };
}
