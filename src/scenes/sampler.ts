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

/** The true label of a point on a curved surface. Facets there are neither right nor wrong, so a score leaves it aside. */
export const CURVED = -2;

export interface Scene extends Points {
  positions: Float64Array;
  /** For each point, an index into `planes`, -1 for clutter, or `CURVED`. */
  labels: Int32Array;
  /** By their parts' weight, largest first. */
  planes: PlaneEquation[];
}

/** The same points as the whole scene has, whatever the size of the chunks. */
export interface SceneStream extends PointStream {
  planes: PlaneEquation[];
  read(): AsyncIterable<Scene>;
}

const CHUNK_POINTS = 1 << 20;

function coplanar(a: PlaneEquation, b: PlaneEquation): boolean {
  const cosine = dot(a.normal, b.normal);
  return (
    Math.abs(cosine) > 1 - 1e-12 &&
    Math.abs(a.offset - cosine * b.offset) < 1e-9 * (1 + Math.abs(a.offset))
  );
}

/** A layout's true planes, and each part's label. */
function truthOf(parts: readonly Part[]): { planes: PlaneEquation[]; labels: number[] } {
  type Group = { plane: PlaneEquation; weight: number; label: number };
  const named = new Map<object, Group>();
  const unnamed: Group[] = [];
  const groupOf = parts.map(({ plane, weight, surface }) => {
    if (!plane) return undefined;
    let group = surface
      ? named.get(surface)
      : unnamed.find((other) => coplanar(other.plane, plane));
    if (!group) {
      group = { plane, weight: 0, label: 0 };
      if (surface) named.set(surface, group);
      else unnamed.push(group);
    }
    group.weight += weight;
    return group;
  });
  const groups = [...unnamed, ...named.values()].sort((a, b) => b.weight - a.weight);
  groups.forEach((group, label) => (group.label = label));
  return {
    planes: groups.map(({ plane }) => plane),
    labels: parts.map(({ curved }, k) => groupOf[k]?.label ?? (curved ? CURVED : -1)),
  };
}

/** Draws a layout's points one after another, each from a part chosen by weight, so that any run of them is a fair sample. */
class LayoutSampler {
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
    const truth = truthOf(layout.parts);
    this.origin = layout.origin ? Float64Array.from(layout.origin) : new Float64Array(layout.dim);
    // Adding zero turns -0 into 0.
    this.planes = truth.planes.map(({ normal, offset }) => ({
      normal: normal.map((value) => value + 0),
      offset: offset + dot(normal, this.origin),
    }));
    this.partLabels = truth.labels;
    let total = 0;
    this.cumulative = layout.parts.map(({ weight }) => (total += weight)).map((sum) => sum / total);
    let first = 0;
    this.guide = new Int32Array(4 * layout.parts.length).map((_, slice, { length }) => {
      while (this.cumulative[first] <= slice / length) first++;
      return first;
    });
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
      let index, part;
      // Choosing the part anew leaves what shows of a half-hidden one at its proper density.
      do {
        const pick = random.uniform();
        index = guide[Math.floor(pick * guide.length)];
        while (cumulative[index] < pick) index++;
        part = parts[index];
        part.place(random, positions, at);
      } while (part.covered?.(positions, at));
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
  return new LayoutSampler(layout, seed).next(count);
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
    planes: new LayoutSampler(layout, seed).planes,
    async *read() {
      const sampler = new LayoutSampler(layout, seed);
      for (let done = 0; done < count; done += chunkPoints)
        yield sampler.next(Math.min(chunkPoints, count - done));
    },
  };
}
