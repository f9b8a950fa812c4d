// The M-step: a plane's normal, scale and support from one E-step's tallies.
import type { PlaneTally } from '../../kernels/mixture.js';
import { descend } from '../../manifold/descent.js';
import { projection } from '../../manifold/sphere.js';
import { addScaled, dot, normalized } from '../../manifold/vector.js';
import { symmetricEigen } from '../../math/eigen.js';
import { depthOf, isThick, noiseVariance, type Component } from './component.js';
import { prominence } from './evidence.js';
import type { NoiseLimits } from './noise-limits.js';
import { estimateSupport, tallyGrid } from './support.js';

/** From this prominence up, other planes are judged as if this one were real. */
const TRUSTED = 0.6;
/** From this prominence up, it is not measured again until the plane has lost points. */
const BEYOND_DOUBT = 2;

/** Carries a basis along to a new normal, so that the plane's grid stays where it was. */
function transported(tangents: number[][], normal: number[]): number[][] {
  const basis = [normal];
  for (const tangent of tangents)
    basis.push(normalized(basis.reduce((rest, axis) => projection(axis, rest), tangent)));
  return basis.slice(1);
}

/** Returns nothing for a plane that has lost its points. `population` is the number of points that took part. */
export function maximise(
  plane: Component,
  tally: PlaneTally,
  limits: NoiseLimits,
  population: number,
): Component | undefined {
  const { mass } = tally;
  const dim = plane.normal.length;
  if (!(mass > dim)) return undefined;
  const moments = { ...tally.moments, weight: mass };
  const normal = descend(moments.covariance, plane.normal);
  if (!(Math.abs(dot(normal, plane.normal)) > 0.5) || !limits.spansLevels(moments, normal))
    return undefined;
  const scale = limits.scale(noiseVariance(moments, normal), normal, moments.mean);
  const { values } = symmetricEigen(moments.covariance, dim);
  const estimate = estimateSupport(plane, tally, scale, depthOf(values, scale));
  if (!estimate) return undefined;
  const { support, bounds, reach, area, seen, expected } = estimate;
  const breadth = Math.min(estimate.breadth, Math.sqrt(Math.max(values[1], 0)));
  const profiled = plane.sides > 0 && tally.loss > 0;
  const standing = profiled
    ? prominence(plane, tally.profile, limits.sides(breadth), population)
    : plane.prominence * Math.min(1, mass / plane.mass);
  const sides =
    standing < BEYOND_DOUBT * (isThick({ breadth, scale }) ? 2.5 : 1) ? limits.sides(breadth) : 0;
  const steady =
    Math.abs(mass - plane.mass) < 0.03 * mass + 1 && Math.abs(Math.log(scale / plane.scale)) < 0.07;
  return {
    normal,
    scale,
    cut: limits.cut(scale),
    moments,
    mass,
    support,
    bounds,
    reach,
    area,
    seen,
    breadth,
    sides,
    origin: addScaled(plane.origin, normal, dot(normal, moments.mean) - dot(normal, plane.origin)),
    tangents: transported(plane.tangents, normal),
    grid: tallyGrid(reach, area, Math.max(mass, expected), dim === 2),
    age: plane.age + 1,
    growing: expected > 1.5 * mass + 20,
    settled: plane.age > 0 && steady && expected < 1.1 * mass + 2,
    gain: tally.loss > 0 ? tally.loss - mass : plane.gain,
    prominence: standing,
    trust: Math.min(1, standing / TRUSTED),
    warp: plane.warp,
    alone: plane.alone,
    whole: plane.whole && mass < 1.5 * plane.mass,
  };
}
