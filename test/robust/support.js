import { afterAll } from 'vitest';
// The build, as fits are three times slower through the test runner's wrapped imports.
import { createFitter } from '../../dist/node.js';

const [FIRST, LAST] = (process.env.HYPERPLANES_SEEDS ?? '1-1').split('-').map(Number);
/** Each backend with seeds of its own. HYPERPLANES_SEEDS asks for another range. */
export const RUNS = Array.from({ length: LAST - FIRST + 1 }, (_, k) => [
  (FIRST + k) % 3 === 1 ? 'webgpu' : 'cpu',
  FIRST + k,
]);

const fitters = {};
afterAll(async () => {
  for (const fitter of Object.values(fitters)) (await fitter).dispose();
});

/** Fits a scene. A file's tests share one fitter for each backend, and so its compiled shaders. */
export const fitOn =
  (backend) =>
  async ({ positions, dim, normals }, options) => {
    fitters[backend] ??= createFitter({ backend });
    return (await fitters[backend]).fit({ positions, dim, normals }, options);
  };

export const degreesBetween = (a, b) =>
  (Math.acos(Math.min(1, Math.abs(a.reduce((sum, value, k) => sum + value * b[k], 0)))) * 180) /
  Math.PI;
