import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hemisphereLattice } from '../../src/methods/paper/lattice.js';
import { dot, norm, normalized } from '../../src/manifold/vector.js';
import { Random } from '../../src/math/random.js';
import {
  anglesToNormal,
  generatePaperData,
  hyperplaneError,
  hyperplaneNumber,
  normalToAngles,
  totalCost,
} from '../../src/paper-tools/index.js';
import { pointAt, refusal, rowsOf } from '../api/support.js';

const near = (values) => values.map((value) => expect.closeTo(value, 12));

test("the angle map is the paper's, and goes both ways", () => {
  expect(anglesToNormal([2, 0.5])).toEqual(
    near([Math.cos(2) * Math.cos(0.5), Math.sin(2) * Math.cos(0.5), Math.sin(0.5)]),
  );
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 2, maxLength: 16 }),
      (vector) => {
        fc.pre(vector.some(Boolean));
        const angles = normalToAngles(vector);
        expect(angles.every((angle, k) => Math.abs(angle) <= (k ? Math.PI / 2 : Math.PI))).toBe(
          true,
        );
        expect(anglesToNormal(angles)).toEqual(near(normalized(vector)));
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

test.each([2, 3, 4, 6])('candidate normals in %dD leave smaller gaps than random ones', (dim) => {
  const { normals, spacing } = hemisphereLattice(dim, 2000);
  const candidates = rowsOf({ positions: normals, dim });
  expect(Math.max(...candidates.map((normal) => Math.abs(norm(normal) - 1)))).toBeLessThan(1e-12);
  const random = new Random(dim);
  const directions = (length) =>
    Array.from({ length }, () => normalized(Array.from({ length: dim }, () => random.gaussian())));
  const probes = directions(500);
  const gapsIn = (set) =>
    probes.map((probe) =>
      Math.acos(set.reduce((most, normal) => Math.max(most, Math.abs(dot(normal, probe))), 0)),
    );
  const gaps = gapsIn(candidates);
  expect(norm(gaps)).toBeLessThan(norm(gapsIn(directions(2000))));
  // The corner of a cubic cell, with as much again for the cells not being cubes.
  expect(Math.max(...gaps)).toBeLessThan(Math.sqrt(dim - 1) * spacing);
});

test('HN, TC and HE', () => {
  const found = [
    { normal: [0, 1], offset: 1 },
    { normal: [-1, 0], offset: -4 },
  ];
  expect(hyperplaneNumber(found)).toBe(2);
  expect(totalCost({ positions: Float64Array.of(0, 3, 3.5, 9, NaN, 0), dim: 2 }, found)).toBe(2.5);
  expect(
    hyperplaneError(found, [
      { normal: [1, 0], offset: 5 },
      { normal: [0, 1], offset: 1.25 },
      { normal: [0, 1], offset: 9 },
    ]),
  ).toBe(1.25);
});

test('the generator fills separate slabs equally, and repeats by seed', () => {
  const options = { dim: 4, planes: 5, count: 1000, delta: 0.3, seed: 7 };
  const data = generatePaperData(options);
  const distances = [...data.labels].map((j, i) =>
    Math.abs(dot(data.planes[j].normal, pointAt(data, i)) - data.planes[j].offset),
  );
  expect(Math.max(...distances)).toBeCloseTo(0.3, 2);
  for (const [j, plane] of data.planes.entries()) {
    expect(data.labels.filter((label) => label === j)).toHaveLength(200);
    expect(hyperplaneError([plane], data.planes.toSpliced(j, 1))).toBeGreaterThan(3);
  }
  expect(generatePaperData(options)).toEqual(data);
  expect(generatePaperData({ ...options, seed: 8 }).planes).not.toEqual(data.planes);
  expect(() => generatePaperData({ planes: 50, delta: 1 })).toThrow(
    expect.objectContaining(refusal('invalid-option', 'no room')),
  );
});
