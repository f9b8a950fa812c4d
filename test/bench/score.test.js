import { expect, it } from 'vitest';
import { joinCoplanar } from '../../bench/node/peers.mjs';
import { coverage, score } from '../../bench/suite/score.mjs';
import { narrowestPass } from '../../bench/suite/trace.mjs';
import { CURVED } from '../../src/scenes/index.js';

const scene = { planes: [{}, {}], labels: Int32Array.of(0, 0, 0, 0, 1, 1, 1, 1, -1, -1) };

it.each([
  ['a renumbered truth', [1, 1, 1, 1, 0, 0, 0, 0, -1, -1], 2, 1, 0],
  ['a plane cut into halves', [0, 0, 1, 1, 2, 2, 2, 2, -1, -1], 3, 0.4, 0.4],
  ['clutter given to a plane', [0, 0, 0, 0, 1, 1, 1, 1, 1, -1], 2, 1, 0.1],
  ['no planes', Array(10).fill(-1), 0, 0, 0.8],
])('scores %s', (_, labels, found, f1, wrong) => {
  expect(score(scene, labels, found)).toEqual({
    truePlanes: 2,
    found,
    f1: expect.closeTo(f1),
    wrong: expect.closeTo(wrong),
  });
});

it.each([
  ['unlabelled ground', [0, 0, 0, 0, -1, -1, -1, -1], 1, 0],
  ['ground in facets', [0, 0, 0, 0, 1, 1, 2, 2], 3, 0],
  ['a roof point in a facet', [0, 0, 0, 1, 1, 1, 1, 1], 2, 0.25],
  ['a ground point in a roof', [0, 0, 0, 0, 0, 1, 1, 1], 2, 0.2],
])('leaves a curved surface aside: %s', (_, labels, count, wrong) => {
  const truth = { planes: [{}], labels: [0, 0, 0, 0, CURVED, CURVED, CURVED, CURVED] };
  expect(score(truth, labels, count)).toEqual({
    truePlanes: 1,
    found: 1,
    f1: 1,
    wrong: expect.closeTo(wrong),
  });
});

it('measures distances far from the origin', () => {
  const positions = [0, 5e6 - 0.001, 1, 5e6 + 0.001, 2, 0, 3, 0];
  expect(coverage({ positions, dim: 2 }, [0, 0, -1, -1], [[0, 1]])).toEqual({
    found: 1,
    labelled: 0.5,
    rms: expect.closeTo(0.001, 8),
  });
});

it('finds the narrowest pass, leaving out samples and reductions', () => {
  const calls = [
    { points: 1000, widest: { 'sort-keys': 1024, scan: 64 } },
    { points: 100, widest: { 'expect-points': 128 } },
    { points: 900, widest: { 'expect-points': 960, 'expect-pairs': 256 } },
  ];
  expect(narrowestPass(calls)).toEqual({ shader: 'expect-pairs', invocations: 256 });
});

it("joins a peer's coplanar shapes, but not parallel or crossing ones", () => {
  const positions = Float64Array.from(
    [
      [0, 0, 0],
      [9, 0, 0.005],
      [0, 0, 1],
      [1, 1, 0],
      [5, 5, 5],
    ].flat(),
  );
  const normals = [
    [0, 0, 1],
    [0, 0, -1],
    [0, 0, 1],
    [1, 0, 0],
  ];
  expect(joinCoplanar(positions, Int32Array.of(0, 1, 2, 3, -1), normals, 0.01)).toEqual([
    Int32Array.of(0, 0, 1, 2, -1),
    3,
  ]);
});
