import { expect, it } from 'vitest';
import { cedeOverlaps } from '../../src/geometry/overlaps.js';
import { PlaneFrame } from '../../src/geometry/plane-frame.js';
import { areaOf } from '../../src/geometry/ring.js';

const SPACING = 0.2;

/** Level boxes, each from one corner to another at some height, and facing up or down. */
function areasAfterTurn(turn, ...boxes) {
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const faces = boxes.map(([left, bottom, right, top, height, facing = 1], plane) => {
    const frame = new PlaneFrame([0, 0, facing], [0, 0, height], [1, 0, 0]);
    const corners = [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ].map(([x, y]) => [cos * x - sin * y, sin * x + cos * y]);
    if (facing < 0) corners.reverse();
    const ring = corners.flatMap(([x, y]) => [frame.x([x, y, height]), frame.y([x, y, height])]);
    return { plane, frame, noise: 0.01, spacing: SPACING, rings: [ring] };
  });
  const shapes = faces.map(({ frame, rings }) => [
    { rings, vertices: rings.map((ring) => frame.liftRing(ring)) },
  ]);
  cedeOverlaps(faces, shapes);
  shapes.forEach((parts, f) => {
    for (const point of parts.flatMap(({ vertices }) => vertices.flat()))
      expect(point[2]).toBeCloseTo(boxes[f][4], 12);
  });
  return shapes.map((parts) => parts.map(({ rings }) => Number(areaOf(rings).toFixed(9))));
}

const areasAfter = (...boxes) => areasAfterTurn(0, ...boxes);
const large = [0, 0, 10, 10, 0];

it.each([1, -1])('takes an overlap from the smaller of two faces at a low step', (facing) => {
  expect(areasAfter(large, [9, 2, 13, 6, 0.1, facing])).toEqual([[100], [12]]);
});

it('parts a face that the larger one crosses', () => {
  expect(areasAfter([0, 0, 30, 2, 0], [5, -3, 7, 5, 0.1])).toEqual([[60], [6, 6]]);
});

it.each([
  ['under an overhang', [9, 2, 13, 6, 2 * SPACING], 16],
  ['by a sliver', [9.99, 2, 13.99, 6, 0.1], 16],
  ['as a layer, mostly', [7, 2, 11, 6, 0.1], 16],
  ['as a layer, wholly', [2, 2, 6, 6, 0.1], 16],
])('leaves a face that overlaps %s', (_, small, area) => {
  expect(areasAfter(large, small)).toEqual([[100], [area]]);
});

it('cuts a face alike by two others that share a border, however the three are turned', () => {
  for (let turn = 0.1; turn < 6; turn += 0.1) {
    const areas = areasAfterTurn(turn, [0, 0, 10, 10, 0], [10, 0, 20, 10, 0], [6, 8, 14, 14, 0.1]);
    expect(areas.slice(0, 2)).toEqual([[100], [100]]);
    expect(areas[2]).toEqual([expect.closeTo(32, 3)]);
  }
});
