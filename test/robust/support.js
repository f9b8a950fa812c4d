import { afterAll } from 'vitest';
import { createFitter } from '../../src/node.js';

/** Each backend with seeds of its own. HYPERPLANES_SEEDS asks for a longer sweep. */
export const RUNS = Array.from(
  { length: Number(process.env.HYPERPLANES_SEEDS ?? 3) },
  (_, seed) => [seed % 3 === 1 ? 'webgpu' : 'cpu', seed],
);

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
