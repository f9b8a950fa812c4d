import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planeColor } from '../../../src/io/index.js';
import { encoded, exactly, resultOf, results, SEEDED } from './support.js';

const text = async (result, options) => String(await encoded(result, options));

test('the planes table holds every number exactly', () =>
  fc.assert(
    fc.asyncProperty(results([2, 3, 5]), async (result) => {
      const [names, ...rows] = (await text(result, { format: 'planes' }))
        .trim()
        .split('\n')
        .map((line) => line.split(','));
      expect(rows.map((row) => row.length)).toEqual(result.hyperplanes.map(() => names.length));
      result.hyperplanes.forEach((plane, j) => {
        const cells = (pattern) => rows[j].filter((_, k) => pattern.test(names[k])).map(Number);
        expect(cells(/^(plane|count|offset|rms|noise)$/)).toEqual([
          j,
          plane.count,
          plane.offset,
          plane.rms,
          plane.noise,
        ]);
        expect(cells(/^(normal|centroid)_[xyz]/)).toEqual([...plane.normal, ...plane.centroid]);
        expect(cells(/_error$/)).toEqual(Object.values(plane.standardError));
        expect(cells(/^(patches|area|slope|dip_direction)$/)).toEqual(
          plane.patches ? [plane.patches.length, plane.area, plane.slope, plane.dipDirection] : [],
        );
        expect(cells(/^segments$/)).toEqual(plane.segments ? [plane.segments.length] : []);
      });
    }),
    SEEDED,
  ));

test('OBJ holds every ring, closed, and every segment', () =>
  fc.assert(
    fc.asyncProperty(results([2, 3]), async (result) => {
      const vertices = [];
      const objects = [];
      for (const [keyword, ...words] of (await text(result, { format: 'obj', origin: [0, 0, 0] }))
        .split('\n')
        .map((line) => line.split(' '))) {
        if (keyword === 'o' && !words[0].endsWith('_face')) objects.push([words[0]]);
        if (keyword === 'v') vertices.push(words.map(Number));
        if (keyword === 'l') objects.at(-1).push(words.map((index) => vertices[index - 1]));
      }
      expect(objects).toEqual(
        result.hyperplanes.flatMap(({ patches = [], segments = [] }, j) => [
          ...patches.map(({ outline, holes }, k) => [
            `plane_${j}_patch_${k}`,
            ...[outline, ...holes].map((ring) => [...ring, ring[0]]),
          ]),
          ...segments.map(({ start, end }, k) => [
            `plane_${j}_segment_${k}`,
            [
              [...start, 0],
              [...end, 0],
            ],
          ]),
        ]),
      );
    }),
    SEEDED,
  ));

const dotsOf = (svg) =>
  [...svg.matchAll(/M([\d.]+) ([\d.]+)h0/g)].map(([, x, y]) => [Number(x), Number(y)]);
const plot = (rows, labels = rows.map(() => 0)) =>
  text(resultOf(labels, 2), { format: 'svg', points: rows });

test('SVG draws the points at one scale, with y up, in any unit and place', () => {
  const rows = fc.array(exactly(fc.nat(1000), 2)).map((inner) => [[0, 0], [1000, 1000], ...inner]);
  return fc.assert(
    fc.asyncProperty(
      rows,
      fc.constantFrom(1e-9, 1, 1e9),
      fc.constantFrom(0, -5e6),
      async (points, unit, shift) => {
        const svg = await plot(points.map((point) => point.map((value) => (value + shift) * unit)));
        expect(svg).not.toMatch(/NaN|Infinity|undefined/);
        const dots = dotsOf(svg);
        const scale = (dots[1][0] - dots[0][0]) / 1000;
        expect(dots).toHaveLength(points.length);
        dots.forEach(([x, y], i) =>
          expect(
            Math.hypot(
              (x - dots[0][0]) / scale - points[i][0],
              (dots[0][1] - y) / scale - points[i][1],
            ),
          ).toBeLessThan(1),
        );
      },
    ),
    SEEDED,
  );
});

test('SVG leaves out invalid and stray points, thins many, and copes with one', async () => {
  expect(
    dotsOf(
      await plot(
        [
          [0, 0],
          [1, 0],
          [NaN, 1],
          [1e9, 0],
        ],
        [0, 0, -1, -1],
      ),
    ),
  ).toHaveLength(2);
  expect(await plot(Array.from({ length: 50_000 }, (_, i) => [i, 0]))).toContain(
    '50,000 points (20,000 drawn)',
  );
  for (const point of [
    [5, 5],
    [0, 0],
    [NaN, NaN],
  ])
    expect(await plot([point], [-1])).not.toMatch(/NaN|Infinity/);
});

test('only clutter is grey, and planes differ in colour', () => {
  const colors = Array.from({ length: 200 }, (_, label) => planeColor(label));
  expect(new Set(planeColor(-1)).size).toBe(1);
  expect(new Set(colors.map(String)).size).toBe(200);
  for (const color of colors) {
    expect([...Uint8Array.from(color)]).toEqual(color);
    expect(Math.max(...color) - Math.min(...color)).toBeGreaterThan(80);
  }
});
