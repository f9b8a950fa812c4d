// Potree clouds in the real libraries, each on the release of three.js that it is installed with.
/* global load */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { format2 } from '../../examples/potree/format-2.mjs';
import { MIDDLE, ORIGIN, subtree, villageOctree } from '../../examples/potree/octree.js';
import { refusal } from '../api/support.js';
import { dist } from './library-page.js';
import { format1 } from './potree-format-1.js';
import { launch, openPage, root, serve } from './support.js';

const THREE_FOR = { 'potree-core': 'three', '@pnext/three-loader': 'three-0.160' };
const FILE_FOR = { 1.7: 'cloud.js', '2.0': 'metadata.json' };

const octree = villageOctree(12);
const around = (half) => half.map((value, k) => ORIGIN[k] + MIDDLE[k] + value);
const clip = { min: around([-7, -5, -1]), max: around([7, 5, 7]) };
const inBox = subtree(octree)
  .flatMap(({ cells }) => [...cells.values()])
  .filter((point) =>
    point.every((value, k) => value + ORIGIN[k] > clip.min[k] && value + ORIGIN[k] < clip.max[k]),
  ).length;
// As PotreeConverter 2 can write it: a node in the box with a count and no bytes.
octree.children[0].children[7] = {
  name: 'r07',
  min: [16, 16, 16],
  cells: new Map(),
  children: [],
  declared: 9,
};
const hollow = format2(octree);
octree.children[0].children.pop();
const files = { 1.7: format1(octree), '2.0': format2(octree) };

const sum = (values) => values.reduce((a, b) => a + b, 0);
const pointsOf = (nodes) => sum(nodes.map(({ count }) => count));
const countsOf = ({ hyperplanes }) => hyperplanes.map(({ count }) => count);

function pageFor(library) {
  const imports = { three: `/node_modules/${THREE_FOR[library]}/build/three.module.js` };
  for (const name of ['io', 'three', 'worker']) imports[`hyperplanes/${name}`] = `/dist/${name}.js`;
  return Buffer.from(`<!doctype html><script type="importmap">${JSON.stringify({ imports })}</script>
    <script>globalThis.load = (name) => import(name);</script>`);
}

let browser, server;

beforeAll(async () => {
  browser = await launch({ webgpu: false });
  server = await serve({
    '/': new Map([
      ...Object.keys(THREE_FOR).map((library) => [`${library}.html`, pageFor(library)]),
      ['page.js', readFileSync(new URL('potree-page.js', import.meta.url))],
    ]),
    '/dist/': dist,
    '/node_modules/': join(root, 'node_modules'),
    '/1.7/': files['1.7'],
    '/2.0/': files['2.0'],
    '/hollow/': hollow,
    '/cut-1.7/': new Map([...files['1.7']].filter(([name]) => !/r\d\d\.bin/.test(name))),
    '/cut-2.0/': new Map([...files['2.0']].filter(([name]) => name !== 'octree.bin')),
  });
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

describe.each(Object.keys(THREE_FOR))('%s', (library) => {
  let page, problems;
  beforeAll(async () => {
    ({ page, problems } = await openPage(browser, `${server.url}${library}.html`));
  });
  // Some files are missing on purpose.
  afterEach(() =>
    expect(problems.splice(0).filter((text) => !/status of 404/.test(text))).toEqual([]),
  );
  afterAll(() => page.close());

  const inPage = (name, format, ...rest) =>
    page.evaluate(
      async ([name, ...args]) => (await load('/page.js'))[name](...args),
      [
        name,
        { library, clip, base: `/${format}/`, file: FILE_FOR[format.slice(-3)] ?? FILE_FOR['2.0'] },
        ...rest,
      ],
    );

  test.each(Object.keys(FILE_FOR))(
    'format %s gives one answer wherever the camera is, and nodes that load later are coloured',
    async (format) => {
      const { results, fractions, afar, near, reloaded, undone, hit } = await inPage(
        'fromAfarAndNear',
        format,
      );
      const [result] = results;
      expect(results).toEqual([result, result, result]);
      expect(result.hyperplanes).toHaveLength(7);
      expect(sum(countsOf(result)) / inBox).toBeCloseTo(0.98, 1);
      expect([result.warnings, result.octree.skipped]).toEqual([[], []]);
      expect(result.octree.nodes.length).toBeLessThan(subtree(octree).length / 2);
      expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
      expect(fractions.at(-1)).toBe(1);

      expect(sum(afar.counts)).toBeGreaterThan(0);
      expect(sum(afar.counts)).toBeLessThan(inBox / 4);
      expect(near).toMatchObject({ counts: countsOf(result), astray: 0 });
      expect(reloaded).toEqual(near);
      expect(sum(undone.counts)).toBe(0);
      expect([Math.round(hit.slope), Math.round(hit.dipDirection)]).toEqual([34, 180]);
      expect(hit.area / 36.06).toBeCloseTo(1, 1);
    },
  );

  test('a budget stops at a whole level and says where, and deeper nodes are coloured by patch', async () => {
    const result = await inPage('withinBudget', '2.0', 9000);
    const { nodes, depth, skipped } = result.octree;
    expect(pointsOf(nodes)).toBeLessThanOrEqual(9000);
    expect(pointsOf(nodes) + pointsOf(skipped)).toBeGreaterThan(9000);
    expect(new Set(skipped.map(({ name }) => name.length - 1))).toEqual(new Set([depth + 1]));
    expect(skipped[0].min[1]).toBeGreaterThanOrEqual(ORIGIN[1]);
    expect(result.warnings).toContainEqual(
      expect.stringContaining(`pointBudget (9,000) stopped the fit at level ${depth}`),
    );
    expect(sum(countsOf(result))).toBeLessThan(0.7 * inBox);
    expect(sum(result.counts)).toBeGreaterThan(0.85 * inBox);
    expect(result.astray).toBe(0);
  });

  test('a turned cloud is fitted in world space, inside a turned volume', async () => {
    const result = await inPage('outcomeOf', 'hollow', {}, { turn: true });
    expect(result.hyperplanes).toHaveLength(7);
    expect(sum(countsOf(result)) / inBox).toBeCloseTo(0.98, 1);
    expect(Math.abs(result.hyperplanes[0].normal[1])).toBeCloseTo(1, 4);
  });

  test('says what is wrong with an option, a box, a cloud or a download', async () => {
    const outcomeOf = (...args) => inPage('outcomeOf', ...args);
    for (const [options, words] of [
      [{ pointBudget: 0.5 }, 'pointBudget'],
      [{ subset: [0] }, 'subset'],
      [{ clip: { min: [0, 0] } }, 'clip.min'],
    ])
      expect(await outcomeOf('1.7', options)).toEqual(refusal('invalid-option', words));
    expect(await outcomeOf('1.7', { clip: { min: [0, 0, 0], max: [1, 1, 1] } })).toMatchObject({
      hyperplanes: [],
      reason: expect.stringContaining('outside the cloud'),
    });
    expect((await outcomeOf('1.7', {}, { abort: true })).name).toBe('AbortError');
    expect(await outcomeOf('1.7', {}, { dispose: true })).toEqual(refusal('disposed', 'cloud'));
    for (const format of ['cut-1.7', 'cut-2.0'])
      expect(await outcomeOf(format)).toEqual(refusal('file-access', 'Cannot load Potree node r'));
  });
});
