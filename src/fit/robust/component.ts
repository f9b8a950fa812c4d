// One plane of the mixture.
import type { MixturePlane } from '../../kernels/mixture.js';
import { addScaled, dot, quadraticForm } from '../../manifold/vector.js';
import { symmetricEigen } from '../../math/eigen.js';
import { meanSquare, type Moments } from '../../math/moments.js';
import { HALF_EXTENT, type NoiseLimits } from './noise-limits.js';
import { areaOf, evenSupport, tallyGrid, type Bounds } from './support.js';

export interface Component extends MixturePlane {
  moments: Moments;
  /** How many of the sample's points are this plane's. */
  mass: number;
  bounds: Bounds;
  reach: Bounds;
  area: number;
  /** See `SupportEstimate`. */
  seen: number;
  /** The standard deviation of its points across its narrowest way. */
  breadth: number;
  /** How many M-steps it has had. */
  age: number;
  /** Whether the last M-step left it much as it was. */
  settled: boolean;
  /** Whether its support has just reached many more points. */
  growing: boolean;
  /** The log-likelihood that the other planes could not make up for. */
  gain: number;
  /** Its contrast with the slabs on both sides, over what chance reaches. From 1 up it is a plane. */
  prominence: number;
  /** Whether it has been tried as two planes. */
  whole: boolean;
  /** Whether it was added to make up the caller's count, and so is reported by itself. */
  alone: boolean;
  /** See `warpOf`. */
  warp: number;
}

/** A plane less broad than this many noise scales may be a blur of finer ones, or of clutter. */
const THICK = 30;
/** Coplanar parts whose noise differs by more than this factor, or that are not `NEAR`, stay apart and only share a label. */
export const ALIKE = 2.5;

export function alike(a: Component, b: Component): boolean {
  return a.scale < ALIKE * b.scale && b.scale < ALIKE * a.scale;
}

export function isThick({ breadth, scale }: Pick<Component, 'breadth' | 'scale'>): boolean {
  return breadth < THICK * scale;
}

/** Whether `inner` lies within `distance` of `outer` and over its ground. */
export function liesIn(inner: Component, outer: Component, distance: number): boolean {
  if (meanSquare(inner.moments, outer.normal, outer.origin) > distance * distance) return false;
  const { support, tangents, origin } = outer;
  const [u, v] = [0, 1].map((k) =>
    tangents[k] ? dot(tangents[k], inner.moments.mean) - dot(tangents[k], origin) : 0,
  );
  const [column, row] = [
    Math.floor((u - support.left) / support.cell),
    Math.floor((v - support.bottom) / support.cell),
  ];
  return (
    column >= 0 &&
    column < support.columns &&
    support.peak[row * support.columns + column] >= support.bulk
  );
}

/** The `scale` or `warp` at the median point. */
export function usualOf(planes: readonly Component[], key: 'scale' | 'warp'): number {
  let rest = planes.reduce((sum, plane) => sum + plane.mass, 0) / 2;
  for (const plane of planes.toSorted((a, b) => a[key] - b[key])) {
    rest -= plane.mass;
    if (rest <= 0) return plane[key];
  }
  return 0;
}

/** The variance along `normal`, less the part that fitting a plane to few points hides. */
export function noiseVariance(moments: Moments, normal: number[]): number {
  const freedom = Math.max(moments.weight - normal.length, 1);
  return (Math.max(0, quadraticForm(moments.covariance, normal)) * moments.weight) / freedom;
}

/** The size of a plane in the tangents that its grid does not cover, from its rising variances. */
export function depthOf(variances: number[], scale: number): number {
  return variances
    .slice(1, -2)
    .reduce(
      (depth, variance) =>
        depth * 2 * HALF_EXTENT * Math.max(Math.sqrt(Math.max(variance, 0)), scale),
      1,
    );
}

/** A new plane over the points that `moments` describes and over all of the planes that it `replaces`. */
export function createComponent(
  moments: Moments,
  limits: NoiseLimits,
  replaces: readonly Component[] = [],
): Component {
  const dim = moments.mean.length;
  const line = dim === 2;
  const { values, vectors } = symmetricEigen(moments.covariance, dim);
  const normal = vectors[0];
  const tangents = vectors.slice(1).reverse();
  const origin = moments.mean;
  const scale = limits.scale(noiseVariance(moments, normal), normal, origin);
  const [u, v] = [values[dim - 1], values[dim - 2]].map(
    (variance) => 2 * Math.max(Math.sqrt(Math.max(variance, 0)), scale),
  );
  const bounds = { left: -u, right: u, bottom: -v, top: v };
  for (const corner of replaces.flatMap(corners)) {
    const offset = addScaled(corner, origin, -1);
    const [x, y] = [dot(offset, tangents[0]), line ? 0 : dot(offset, tangents[1])];
    [bounds.left, bounds.right] = [Math.min(bounds.left, x), Math.max(bounds.right, x)];
    [bounds.bottom, bounds.top] = [Math.min(bounds.bottom, y), Math.max(bounds.top, y)];
  }
  const reach = {
    left: bounds.left - u,
    right: bounds.right + u,
    bottom: bounds.bottom - v,
    top: bounds.top + v,
  };
  const area = areaOf({ left: -u, right: u, bottom: -v, top: v }, line);
  const mass = moments.weight;
  const breadth = Math.sqrt(Math.max(values[1], 0));
  return {
    normal,
    origin,
    tangents,
    scale,
    cut: limits.cut(scale),
    moments,
    mass,
    bounds,
    reach,
    area,
    support: evenSupport(bounds, mass, scale, depthOf(values, scale), line),
    grid: tallyGrid(reach, area, mass, line),
    breadth,
    sides: limits.sides(breadth),
    trust:
      replaces.length > 0
        ? Math.max(...replaces.map((plane) => plane.trust))
        : Number(!isThick({ breadth, scale })),
    seen: 0,
    age: 0,
    settled: false,
    growing: false,
    gain: Infinity,
    prominence: Infinity,
    whole: false,
    warp: 0,
    alone: false,
  };
}

function corners({ origin, tangents, bounds }: Component): number[][] {
  const ends = [bounds.left, bounds.right].map((u) => addScaled(origin, tangents[0], u));
  return tangents.length === 1
    ? ends
    : ends.flatMap((end) => [bounds.bottom, bounds.top].map((v) => addScaled(end, tangents[1], v)));
}

/** The same plane for a sample with `factor` times as many points. */
export function resampled(plane: Component, factor: number): Component {
  const { support } = plane;
  const mass = plane.mass * factor;
  return {
    ...plane,
    mass,
    moments: { ...plane.moments, weight: mass },
    support: {
      ...support,
      peak: support.peak.map((d) => d * factor),
      clutter: support.clutter.map((d) => d * factor),
      bulk: support.bulk * factor,
    },
    grid: tallyGrid(plane.reach, plane.area, mass, plane.tangents.length === 1),
  };
}
