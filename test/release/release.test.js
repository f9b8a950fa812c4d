// What release 0.1.0 (commit f1d2c75) offered still works in the built package. That release wrote interface.json's lists
// and everything in stored/, from `generate cube -n 360` and `generate lines -n 300`. test/docs/ runs its examples.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, describe, expect, test } from 'vitest';
import { root } from '../browser/support.js';

const built = (name) => import(/* @vite-ignore */ pathToFileURL(join(root, `dist/${name}.js`)));
const { fit, planeAt, readPoints } = await built('node');
const { readResult, writeResult } = await built('io');

const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-release-'));
const at = (name) => join(folder, name);
const text = (name) => readFileSync(at(name), 'utf8');
cpSync(join(root, 'test/release'), folder, { recursive: true });
writeFileSync(at('subset.txt'), Array.from({ length: 300 }, (_, i) => i).join('\n'));
afterAll(() => rmSync(folder, { recursive: true }));

const { entries, flags } = JSON.parse(text('interface.json'));

async function command(line) {
  const args = [join(root, 'dist/cli.js'), ...line.split(' ')];
  return (await promisify(execFile)(process.execPath, args, { cwd: folder })).stdout;
}

/** A CSV file's columns, by name. */
function columnsOf(name) {
  const [names, ...rows] = text(name)
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','));
  return Object.fromEntries(names.map((each, k) => [each, rows.map((row) => row[k])]));
}

/** The names and types of a value's fields, with the first of each array for all. */
function shapeOf(value) {
  if (Array.isArray(value)) return value.length ? { 0: shapeOf(value[0]) } : {};
  if (typeof value !== 'object' || ArrayBuffer.isView(value)) return value.constructor.name;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, shapeOf(field)]));
}

test.each(Object.entries(entries))('dist/%s.js keeps its exports', async (name, names) => {
  expect(Object.keys(await built(name))).toEqual(expect.arrayContaining(names));
});

describe('the command', () => {
  const PAPER = 'stored/labelled.ply --method paper';
  // Each with the number of planes that it must find.
  const FITS = [
    ['stored/labelled.csv --columns x,y,z --format text --backend cpu --seed 1 --quiet', 6],
    ['stored/labelled.las --axis z --within 10 --perpendicular --min-points 20 -q', 4],
    ['stored/labelled.ply --window 0.02 --split-patches --max-planes 2 --subset subset.txt', 2],
    ['stored/labelled.ply --clip -1,-1,-1,2,2,0.05 --plane-count 1 --soft-weights -o a.json', 1],
    [`${PAPER} --initial stored/result.json --kernel inverse --phases full --iterations 2`, 6],
    [
      `${PAPER} --window 0.03 --candidates 2000 --max-points 200 --distance-cut 0.02 --min-points 30`,
      6,
    ],
    [`${PAPER} --clip -1,-1,-1,2,2,0.01 --sweep 1 --starts 2 --output b.planes.csv`, 1],
  ];

  test.concurrent.for(FITS)('fit %s', async ([line, planes], { expect }) => {
    expect(JSON.parse(await command(`fit ${line} --json`)).hyperplanes).toHaveLength(planes);
  });

  test('those fits use every released flag', () => {
    const used = [...FITS.flatMap(([line]) => line.split(' ')), '--json', '-h', '--help'];
    expect(flags.fit.filter((flag) => !used.includes(flag))).toEqual([]);
  });

  test.concurrent.for(['generate', 'view', 'doctor'])(
    '%s keeps its flags',
    async (name, { expect }) => {
      const words = (await command(`${name} -h`)).split(/[\s,]+/);
      expect(flags[name].filter((flag) => !words.includes(flag))).toEqual([]);
    },
  );
});

describe('stored files', () => {
  test.each(['result.json', 'sweep.json'])(
    '%s is read, and written again, with nothing lost',
    async (name) => {
      const { hyperplanes, sweep, dim, method } = JSON.parse(text(`stored/${name}`));
      const result = await readResult(at(`stored/${name}`));
      expect(result).toMatchObject({ hyperplanes, dim, method, ...(sweep && { sweep }) });
      await writeResult(at(`again-${name}`), result);
      expect(await readResult(at(`again-${name}`))).toMatchObject(result);
    },
  );

  test('a stored result answers planeAt, and gives the tables that it gave', async () => {
    const result = await readResult(at('stored/result.json'));
    const points = await readPoints(at('stored/labelled.ply'));
    result.hyperplanes.forEach(({ centroid }, j) =>
      expect(planeAt(result, centroid).index).toBe(j),
    );
    for (const name of ['planes.csv', 'labelled.csv']) {
      await writeResult(at(name), result, { points });
      const [today, released] = [columnsOf(name), columnsOf(`stored/${name}`)];
      expect(today).toMatchObject(released);
      // A script may take the columns by position.
      expect(Object.keys(today).slice(0, Object.keys(released).length)).toEqual(
        Object.keys(released),
      );
    }
  });

  test.each(['faces.csv', 'roof.edges.csv'])('%s still gets the labelled points', async (name) => {
    const points = await readPoints(at('stored/labelled.ply'));
    await writeResult(at(name), await readResult(at('stored/result.json')), { points });
    expect(columnsOf(name)).toMatchObject(columnsOf('stored/labelled.csv'));
  });

  test.each(['las', 'ply', 'csv'])('labelled.%s gives back its points', async (extension) => {
    const { x, y, z } = columnsOf('stored/labelled.csv');
    const { positions, dim } = await readPoints(at(`stored/labelled.${extension}`));
    const expected = x.flatMap((_, i) => [x[i], y[i], z[i]]);
    expect([dim, positions.length]).toEqual([3, expected.length]);
    expect(Math.max(...positions.map((value, k) => Math.abs(value - expected[k])))).toBeLessThan(
      1e-3,
    );
  });

  test('labelling a labelled LAS file again writes over its plane field', async () => {
    const source = at('stored/labelled.las');
    const [result, points] = [await readResult(at('stored/result.json')), await readPoints(source)];
    await writeResult(at('again.las'), result, { points, source });
    const records = (bytes) => bytes.subarray(bytes.readUInt32LE(96));
    expect(records(readFileSync(at('again.las'))).equals(records(readFileSync(source)))).toBe(true);
  });

  test(`today's result has every field of a stored one`, async () => {
    const released = await readResult(at('stored/result.json'));
    const today = await fit(await readPoints(at('stored/labelled.ply')), { softWeights: true });
    // Which stages a fit passes through was never promised.
    released.stats.stages = {};
    expect(shapeOf(today)).toMatchObject(shapeOf(released));
  });
});
