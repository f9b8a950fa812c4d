import { expect, test } from 'vitest';
import { ranked, whyNoneRanked } from '../../src/result/labelled.js';

const found = (...curved) => ({
  planes: curved.map((flag) => ({ curved: flag })),
  moments: curved.map((_, j) => ({ weight: 10 - j })),
  labels: Int32Array.from(curved.keys()),
});

test('facets: false leaves out facets before maxPlanes counts, and unlabels their points', () => {
  expect([...ranked(found(true, false, false), { maxPlanes: 1 }).labels]).toEqual([0, -1, -1]);
  expect([...ranked(found(true, false, false), { maxPlanes: 1, facets: false }).labels]).toEqual([
    -1, 0, -1,
  ]);
  expect(whyNoneRanked(found(true), { facets: false })).toMatch(/facets/);
});
