// The flags that choose what is read.
import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { readPoints } from '../../src/node.js';
import { corner, rowsOf } from '../api/support.js';
import { las, LAS_OFFSET, textRows } from '../io/read/files.js';
import { laz, OCTREE } from '../io/read/laz-file.js';
import { obj } from '../io/read/text-files.js';
import { useCommand } from './support.js';

const { at, run } = useCommand();
const QUICK = '--backend cpu --method paper --window 0.06 --candidates 300';
const scene = corner();
const rows = rowsOf(scene).map((row) => row.map((value, k) => value + LAS_OFFSET[k]));

/** The floor is ground, and the walls are buildings. */
function tile(from, to) {
  const bytes = las(rows.slice(from, to));
  for (let i = from; i < to; i++) bytes[227 + 20 * (i - from) + 15] = scene.labels[i] ? 6 : 2;
  return bytes;
}

beforeAll(() => {
  writeFileSync(at('a.las'), tile(0, 500));
  writeFileSync(at('b.las'), tile(500, 1200));
});

test('several files are one cloud, and --class leaves the other points in place with -1', async () => {
  const { code, stderr } = await run(`fit a.las b.las --class 6 ${QUICK} -o both.csv`);
  expect([code, stderr]).toEqual([0, expect.stringContaining('b.las: Chose 350 of 700 points')]);
  expect((await readPoints(at('both.csv'))).labels).toEqual(scene.labels.map((label) => label - 1));
  expect((await run('fit a.las b.las -o b.las')).code).toBe(4);
});

test('a LAS file whose count was 0 is copied with its true count', async () => {
  writeFileSync(at('uncounted.las'), tile(0, 1200).fill(0, 107, 111));
  await run(`fit uncounted.las ${QUICK} -o counted.las`);
  expect(readFileSync(at('counted.las')).readUInt32LE(107)).toBe(1200);
});

test('--box and --depth read a part of COPC', async () => {
  writeFileSync(at('a.copc.laz'), laz(OCTREE));
  const part = '--box 500000,4000000,500300,4001000 --depth 1';
  const { stderr } = await run(`fit a.copc.laz ${part} ${QUICK} -o part.las`);
  expect(stderr).toContain("lack the input's other fields");
  expect((await readPoints(at('part.las'))).positions).toHaveLength(4 * 3);
});

test('messages name flags, and a mesh is sampled on request', async () => {
  const square = [
    [0, 0, 1],
    [2, 0, 1],
    [2, 2, 1],
    [0, 2, 1],
  ];
  writeFileSync(at('box.obj'), obj(square, [[0, 1, 2, 3]]));
  const { stderr } = await run(`fit box.obj ${QUICK}`);
  expect(stderr).toMatch(/use --sample-faces\.[^]*set --columns to x,y\./);
  const { stdout } = await run(`fit box.obj --samples 500 ${QUICK} --json`);
  expect(JSON.parse(stdout).hyperplanes).toMatchObject([{ count: 500 }]);
  expect((await run('fit box.obj --depth 1')).stderr).toBe('error: box.obj: --depth needs COPC.\n');
  const wrong = await run('fit - --class roofs', { input: textRows(square) });
  expect([wrong.code, wrong.stderr]).toEqual([2, expect.stringContaining('--class must be')]);
});
