import { afterAll, beforeAll } from 'vitest';
import { createFitter } from '../../src/node.js';

/** A fitter's `fit` for the enclosing `describe`. It takes a scene. */
export function useFitter(backend) {
  let fitter;
  beforeAll(async () => {
    fitter = await createFitter({ backend });
  });
  afterAll(() => fitter?.dispose());
  return ({ positions, dim, normals }, options) => fitter.fit({ positions, dim, normals }, options);
}

export const degreesBetween = (a, b) =>
  (Math.acos(Math.min(1, Math.abs(a.reduce((sum, value, k) => sum + value * b[k], 0)))) * 180) /
  Math.PI;
