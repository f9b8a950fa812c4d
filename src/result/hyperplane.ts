import type { Dim } from '../portable.js';
import type { FittedPlane as Fitted } from '../methods/problem.js';
import type { Mapping } from '../points/chunk.js';
import { tangentBasis } from '../manifold/sphere.js';
import { addScaled, dot, multiply, normalized, quadraticForm } from '../manifold/vector.js';
import { symmetricEigen } from '../math/eigen.js';
import { meanSquare, type Moments } from '../math/moments.js';
import type { Hyperplane } from '../types.js';

type FittedPlane = Pick<Fitted, 'normal' | 'origin' | 'contamination' | 'curved'>;
/** A result's plane before its shape is known. */
type Bare = Required<
  Pick<
    Hyperplane,
    'normal' | 'offset' | 'count' | 'rms' | 'centroid' | 'noise' | 'standardError' | 'curved'
  >
>;

/** Noise does not lift a wall's z past this, and no common slope or bearing lies on it (5.7 degrees). */
const DECISIVE = 0.1;

/** Much of a plane's clutter lies just beyond its rim, where a point has this many times the usual leverage on its tilt. */
const RIM = 2.4;

/** Along `hint`, or else by the sign rule: the last component of any size along `axes` is positive, so floors and roofs face up. */
function oriented(normal: number[], hint?: number[], axes?: number[][]): number[] {
  const components = axes ? axes.map((axis) => dot(axis, normal)) : normal;
  const last = components.reduce((found, value) => (Math.abs(value) > DECISIVE ? value : found), 1);
  const sign = Math.sign((hint ? dot(hint, normal) : 0) || last);
  // Adding 0 turns -0, which JSON cannot hold, into 0.
  return normal.map((value) => sign * value + 0);
}

/** Each principal direction within the plane, with the variance of the normal's tilt towards it (orthogonal regression). */
function tilts(
  { weight, covariance }: Moments,
  normal: number[],
  variance: number,
): { direction: number[]; variance: number }[] {
  const basis = tangentBasis(normal);
  const images = basis.map((tangent) => multiply(covariance, tangent));
  const { values, vectors } = symmetricEigen(
    basis.flatMap((tangent) => images.map((image) => dot(tangent, image))),
    basis.length,
  );
  const unknown = (Math.PI / 2) ** 2;
  return values.map((spread, k) => ({
    direction: basis.reduce(
      (sum, tangent, t) => addScaled(sum, tangent, vectors[k][t]),
      normal.map(() => 0),
    ),
    variance:
      spread > variance
        ? Math.min(unknown, (variance / weight) * (spread / (spread - variance) ** 2))
        : unknown,
  }));
}

/** No square overflows, whatever the caller's unit. */
function lengthOf(parts: number[]): number {
  const most = parts.reduce((largest, part) => Math.max(largest, Math.abs(part)), 0);
  return most && most * Math.sqrt(parts.reduce((sum, part) => sum + (part / most) ** 2, 0));
}

/** A plane and its points' statistics, in the caller's coordinates. */
function toHyperplane(
  plane: FittedPlane,
  moments: Moments,
  { centre, unit }: Mapping,
  hint?: number[],
  axes?: number[][],
): Bare {
  const normal = oriented(normalized(plane.normal), hint, axes);
  const count = Math.round(moments.weight);
  const centroid = addScaled(centre, moments.mean, unit);
  // The plane itself takes up `dim` degrees of freedom.
  const variance =
    (Math.max(0, quadraticForm(moments.covariance, normal)) * count) /
    Math.max(1, count - normal.length);
  const { share, meanSquare: spread } = plane.contamination ?? { share: 0, meanSquare: 0 };
  const noise = Math.max(
    variance / 2,
    Math.min(variance, (variance - share * spread) / (1 - share)),
  );
  // Clutter in the slab follows the fit and does not pull it back, so it adds error and no information.
  const inflation = (part: number): number =>
    variance > 0 ? (noise + part * Math.max(0, spread - noise)) / variance / (1 - part) ** 2 : 1;
  const leans = tilts(moments, normal, variance).map((lean) => ({
    ...lean,
    variance: lean.variance * inflation(Math.min(0.8, RIM * share)),
  }));
  const position = unit * Math.sqrt((variance * inflation(share)) / count);
  return {
    normal,
    offset: dot(normal, centre) + unit * dot(normal, plane.origin),
    count,
    rms: unit * Math.sqrt(meanSquare(moments, normal, plane.origin)),
    centroid,
    noise: unit * Math.sqrt(noise),
    standardError: {
      normal: Math.sqrt(leans.reduce((sum, lean) => sum + lean.variance, 0)),
      offset: lengthOf([
        position,
        ...leans.map((lean) => dot(lean.direction, centroid) * Math.sqrt(lean.variance)),
      ]),
      position,
    },
    curved: plane.curved === true,
  };
}

/** `hints` and `axes` are as for `oriented`. */
export function toHyperplanes(
  { planes, moments }: { dim: Dim; planes: FittedPlane[]; moments: Moments[] },
  mapping: Mapping,
  hints?: number[][],
  axes?: number[][],
): Bare[] {
  return planes.map((plane, j) =>
    toHyperplane(plane, moments[j], mapping, hints ? hints[j] : undefined, axes),
  );
}
