import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bestNormal, nearestAllowed } from '../../src/methods/axis.js';
import { descend } from '../../src/manifold/descent.js';
import { exactStep } from '../../src/manifold/line-search.js';
import { projection, retraction, tangentBasis } from '../../src/manifold/sphere.js';
import {
  addScaled,
  dot,
  norm,
  normalized,
  quadraticForm,
  scaled,
} from '../../src/manifold/vector.js';
import { orderStatistic } from '../../src/math/order-statistic.js';
import { symmetricEigen } from '../../src/math/eigen.js';
import { Random } from '../../src/math/random.js';

const direction = (dim, random) => normalized(Array.from({ length: dim }, () => random.gaussian()));
const sine = (a, b) => norm(projection(a, b));
const degreesFrom = (axis, normal) =>
  (Math.atan2(sine(normalized(axis), normal), Math.abs(dot(normalized(axis), normal))) * 180) /
  Math.PI;
const holds = (dims, check, numRuns = 200) =>
  fc.assert(
    fc.property(fc.integer(dims), fc.nat(), (dim, seed) => check(dim, new Random(seed))),
    { seed: 1, numRuns },
  );
const ANY = { min: 2, max: 16 };

/** A covariance with these variances along random orthogonal axes. */
function covariance(variances, random) {
  const first = direction(variances.length, random);
  const axes = [first, ...tangentBasis(first)];
  const matrix = first.flatMap((_, row) =>
    first.map((_, k) => axes.reduce((sum, axis, a) => sum + variances[a] * axis[row] * axis[k], 0)),
  );
  return { matrix, axes };
}

describe('the sphere', () => {
  test('projection is tangent and retraction has unit length', () =>
    holds(ANY, (dim, random) => {
      const point = direction(dim, random);
      const tangent = projection(point, scaled(direction(dim, random), 5));
      expect(dot(tangent, point)).toBeCloseTo(0, 13);
      expect(norm(retraction(point, tangent))).toBeCloseTo(1, 14);
      expect(sine(point, retraction(point, tangent, 0))).toBeLessThan(1e-15);
    }));

  test('the tangent basis completes an orthonormal frame', () =>
    holds(ANY, (dim, random) => {
      const point = direction(dim, random);
      const frame = [point, ...tangentBasis(point)];
      const errors = frame.flatMap((a, i) =>
        frame.map((b, j) => Math.abs(dot(a, b) - Number(i === j))),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-14);
    }));

  test('no step along a tangent beats the line search', () =>
    holds(ANY, (dim, random) => {
      const { matrix } = covariance(
        Array.from({ length: dim }, () => random.uniform()),
        random,
      );
      const point = direction(dim, random);
      const tangent = normalized(projection(point, direction(dim, random)));
      const costAt = (step) => quadraticForm(matrix, retraction(point, tangent, step));
      const others = Array.from({ length: 100 }, (_, i) =>
        costAt(Math.tan((Math.PI * (i + 0.5)) / 100)),
      );
      expect(costAt(exactStep(matrix, point, tangent))).toBeLessThanOrEqual(
        Math.min(...others) + 1e-14,
      );
    }));
});

describe('descent', () => {
  test('finds the smallest eigenvector', () =>
    holds(ANY, (dim, random) => {
      const { matrix } = covariance(
        Array.from({ length: dim }, (_, k) =>
          k ? random.between(0.1, 1) : random.between(0, 0.05),
        ),
        random,
      );
      expect(
        sine(symmetricEigen(matrix, dim).vectors[0], descend(matrix, direction(dim, random))),
      ).toBeLessThan(1e-9);
    }));

  test('finds it in 2D, where the first step lands on it and the gradient is only rounding', () =>
    holds(
      { min: 2, max: 2 },
      (dim, random) => {
        const { matrix, axes } = covariance([random.between(0.1, 0.9), 1], random);
        expect(sine(axes[0], descend(matrix, direction(dim, random)))).toBeLessThan(1e-9);
      },
      3000,
    ));

  test.each([1e2, 1e3, 1e4])('finds the normal of a patch %d times longer than wide', (aspect) =>
    holds(
      { min: 3, max: 16 },
      (dim, random) => {
        const variances = Array.from({ length: dim }, (_, k) =>
          k ? aspect ** ((-2 * (k - 1)) / (dim - 2)) : 1e-2 / aspect ** 2,
        );
        const { matrix, axes } = covariance(variances, random);
        expect(sine(axes[0], descend(matrix, direction(dim, random)))).toBeLessThan(1e-5);
      },
      100,
    ),
  );

  test('leaves a saddle or a maximum, where the gradient is zero', () => {
    const matrix = [2, 0, 0, 0, 3, 0, 0, 0, 0.01];
    for (const start of [
      [1, 0, 0],
      [0, 1, 0],
      [Math.SQRT1_2, Math.SQRT1_2, 0],
    ])
      expect(sine([0, 0, 1], descend(matrix, start))).toBeLessThan(1e-9);
  });

  test('keeps its start where the points do not prefer another normal', () => {
    const start = [0, 0.6, 0.8];
    for (const matrix of [Array(9).fill(0), [1, 0, 0, 0, 0, 0, 0, 0, 0]])
      expect(sine(start, descend(matrix, start))).toBeLessThan(1e-15);
  });
});

describe('the axis constraint', () => {
  const anyAxis = (dim, random) => ({
    direction: scaled(direction(dim, random), 3),
    within: random.between(0, 40),
    perpendicular: random.uniform() < 0.5,
  });
  const excess = (axis, normal) =>
    Math.abs(degreesFrom(axis.direction, normal) - (axis.perpendicular ? 90 : 0)) - axis.within;

  test('moves a normal no further than to the rim', () =>
    holds(ANY, (dim, random) => {
      const [axis, normal] = [anyAxis(dim, random), direction(dim, random)];
      const allowed = nearestAllowed(normal, axis);
      expect(excess(axis, allowed)).toBeLessThanOrEqual(0);
      expect(degreesFrom(normal, allowed)).toBeCloseTo(Math.max(0, excess(axis, normal)), 5);
    }));

  test('turns a normal that lies on the axis to a perpendicular one', () => {
    expect(
      degreesFrom(
        [0, 0, 1],
        nearestAllowed([0, 0, 1], { direction: [0, 0, 1], perpendicular: true }),
      ),
    ).toBeCloseTo(85, 5);
  });

  test.each([
    [2, 1e-3],
    [3, 1e-3],
    [4, 0.1],
  ])('gives the best allowed normal in %dD, with variances down to %d', (dim, least) =>
    holds(
      {},
      (_, random) => {
        const axis = anyAxis(dim, random);
        const { matrix } = covariance(
          Array.from({ length: dim }, (_, k) => (k ? least ** random.uniform() : 1e-5)),
          random,
        );
        const best = bestNormal(matrix, nearestAllowed(direction(dim, random), axis), axis);
        expect(excess(axis, best)).toBeLessThanOrEqual(0);
        const rivals = Array.from({ length: 200 }, (_, i) =>
          nearestAllowed(
            i % 2
              ? direction(dim, random)
              : normalized(addScaled(best, direction(dim, random), 0.01)),
            axis,
          ),
        );
        expect(quadraticForm(matrix, best)).toBeLessThanOrEqual(
          Math.min(...rivals.map((rival) => quadraticForm(matrix, rival))) * (1 + 1e-6),
        );
      },
      500,
    ),
  );
});

test('selects the value that sorting would put at a rank', () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1 }),
      fc.nat(),
      (list, n) => {
        const values = Float64Array.from(list);
        const rank = n % list.length;
        expect(orderStatistic(values.slice(), rank)).toBe(values.sort()[rank]);
      },
    ),
    { seed: 1 },
  );
});
