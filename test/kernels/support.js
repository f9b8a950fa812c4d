import { afterAll, beforeAll, expect, vi } from 'vitest';
import { loadPacked } from '../../src/kernels/packed.js';
import { createGpuKernels } from '../../src/kernels/webgpu/webgpu.js';
import { addScaled, dot, normalized } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import { openNodeDevice } from '../../src/node/device.js';

export const ROUTES = ['llvmpipe', 'swiftshader'];

export async function openRoute(route) {
  vi.stubEnv('HYPERPLANES_ADAPTER', route);
  const opened = await openNodeDevice({ hardwareOnly: false }).finally(() => vi.unstubAllEnvs());
  if (!opened)
    throw new Error(
      `No ${route} adapter: run "npm test", which installs it, or see "hyperplanes doctor".`,
    );
  return opened;
}

/** A device and its kernels for the enclosing `describe`. */
export function useRoute(route) {
  const context = {};
  beforeAll(async () => {
    Object.assign(context, await openRoute(route));
    context.gpu = createGpuKernels(context.device);
  });
  afterAll(() => {
    context.gpu?.dispose();
    context.close?.();
  });
  return context;
}

/** The real device, with some members replaced. */
export function wrapDevice(device, members) {
  const get = (_, name) =>
    members[name] ??
    (typeof device[name] === 'function' ? device[name].bind(device) : device[name]);
  return new Proxy({}, { get });
}

export const randomNormal = (random, dim) =>
  normalized(Array.from({ length: dim }, () => random.gaussian()));

export function randomPlanes(random, dim, count) {
  return Array.from({ length: count }, () => ({
    normal: randomNormal(random, dim),
    origin: Array.from({ length: dim }, () => random.between(-0.3, 0.3)),
  }));
}

/** Planes, and f32 points of which most lie near one. Some points have a NaN or infinite coordinate. */
export function randomScene({ seed, dim, count, planes: planeCount }) {
  const random = new Random(seed);
  const planes = randomPlanes(random, dim, planeCount);
  const positions = new Float32Array(count * dim).map(() => random.between(-1, 1));
  for (let i = 0; i < Math.min(count, 20_000); i++) {
    const point = positions.subarray(i * dim, (i + 1) * dim);
    const { normal, origin } = planes[random.below(planeCount)];
    if (i % 4)
      point.set(
        addScaled(
          point,
          normal,
          dot(normal, origin) - dot(normal, point) + 0.02 * random.gaussian(),
        ),
      );
    if (random.uniform() < 0.02)
      point[random.below(dim)] = [NaN, Infinity, -Infinity][random.below(3)];
  }
  return { random, dim, count, planes, positions };
}

export const load = loadPacked;

/** Loads the scene, calls one kernel on it, and releases it. */
export async function call(kernels, scene, name, ...rest) {
  const cloud = await load(kernels, scene);
  return kernels[name](cloud, ...rest).finally(() => cloud.release());
}

export function largestGap(actual, expected) {
  expect(actual.length).toBe(expected.length);
  let gap = 0;
  for (let k = 0; k < actual.length; k++) gap = Math.max(gap, Math.abs(actual[k] - expected[k]));
  return gap;
}

export function expectMomentsClose(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  expected.forEach(({ weight, mean, covariance }, j) => {
    expect(Math.abs(actual[j].weight - weight)).toBeLessThanOrEqual(
      tolerance * Math.max(1, weight),
    );
    // A mean of almost no weight is ill-conditioned, and counts for as little.
    const allowed = tolerance / Math.min(1, weight);
    expect(largestGap(actual[j].mean, mean)).toBeLessThanOrEqual(allowed);
    expect(largestGap(actual[j].covariance, covariance)).toBeLessThanOrEqual(allowed);
  });
}
