import fc from 'fast-check';
import { expect, test } from 'vitest';
import { triangulate } from '../../src/geometry/delaunay.js';

test('no point lies inside a circumcircle, on lattices full of ties and repeats', () => {
  const coordinate = fc.integer({ min: 0, max: 15 });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(coordinate, coordinate), { maxLength: 150, size: 'max' }),
      (some) => {
        // An extent of 15 divides the triangulation's own lattice, so the ties stay exact.
        const points = [[0, 0], [15, 15], ...some];
        const { corners, twins, vertexOf } = triangulate(Float64Array.from(points.flat()));
        expect([...vertexOf].map((vertex) => points[vertex])).toEqual(points);
        expect(corners.length / 3).toBe(2 * new Set(points.map(String)).size + 1);
        expect(corners.every((_, edge) => twins[edge] < 0 || twins[twins[edge]] === edge)).toBe(
          true,
        );
        for (let t = 0; t < corners.length; t += 3) {
          const triangle = [...corners.subarray(t, t + 3)].map((vertex) => points[vertex]);
          if (triangle.includes(undefined)) continue;
          const inside = points.some(([x, y]) => {
            const [a, b, c] = triangle.map(([px, py]) => [px - x, py - y]);
            const term = (p, q, r) => (p[0] ** 2 + p[1] ** 2) * (q[0] * r[1] - q[1] * r[0]);
            return term(a, b, c) + term(b, c, a) + term(c, a, b) > 0;
          });
          expect(inside).toBe(false);
        }
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});
