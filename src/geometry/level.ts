// Changing which way is up: for a result's measures, or for the points themselves.
import { HyperplanesError } from '../errors.js';
import { dot } from '../manifold/vector.js';
import type { FitResult, Up } from '../types.js';
import { check3D, type Planes3D } from './faces.js';
import { compass, Gauge, heightScale, upVector } from './orientation.js';
import { findEdges } from './shared-edges.js';

/** A copy of a result whose slopes, dip directions and edges follow `up`. Normals, outlines and labels are shared with it. */
export function withUp<Result extends FitResult>(result: Result, up: Up): Result {
  check3D(result, 'withUp');
  const vector = typeof up === 'string' && !/^-?[xyz]$/.test(up) ? [] : upVector(up ?? []);
  if (vector.length !== 3 || !vector.every(Number.isFinite))
    throw new HyperplanesError(
      'invalid-option',
      `up must be x, y, z, -x, -y, -z, or 3 finite numbers that are not all 0.`,
    );
  const setting = { up: vector, crs: result.crs };
  const gauge = new Gauge(setting);
  const hyperplanes = result.hyperplanes.map((plane) => ({
    ...plane,
    ...gauge.attitude(plane.normal),
  }));
  return { ...result, up: vector, hyperplanes, edges: findEdges({ ...setting, hyperplanes }) };
}

/**
 * The transform, as a column-major `matrix`, that puts a plane at z = 0 with its normal along +z and its centroid at the origin.
 * It is the least rotation that does so, after heights are brought to the unit of the plan.
 */
export function levelTransform(result: Planes3D, index = 0): number[] {
  check3D(result, 'levelTransform');
  const plane = result.hyperplanes[index];
  if (!plane?.normal)
    throw new HyperplanesError(
      'invalid-option',
      `There is no plane ${index}: the result has ${result.hyperplanes.length}.`,
    );
  const scale = heightScale(result.crs);
  const rows = compass(new Gauge({ crs: result.crs }).normal(plane.normal)).map(([x, y, z]) => [
    x,
    y,
    z * scale,
  ]);
  return [
    ...[0, 1, 2].flatMap((k) => [...rows.map((row) => row[k]), 0]),
    ...rows.map((row) => -dot(row, plane.centroid)),
    1,
  ];
}
