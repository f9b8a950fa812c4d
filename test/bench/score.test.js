import { expect, it } from 'vitest';
import { joinCoplanar } from '../../bench/node/peers.mjs';
import { score } from '../../bench/suite/score.mjs';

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
