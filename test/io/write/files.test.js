import {
  chmodSync,
  linkSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, expect, test } from 'vitest';
import * as browser from '../../../src/io/index.js';
import * as node from '../../../src/io/node/index.js';
import { formatOf } from '../../../src/io/write/formats.js';
import { resultOf } from './support.js';

const { readResult, writeResult } = node;
const result = resultOf([0, -1]);
let folder;
const at = (name) => join(folder, name);

beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'hyperplanes-'))));
afterEach(() => rmSync(folder, { recursive: true }));

test('hyperplanes/io exports these names and no others', () => {
  const names = [
    'encodeResult',
    'levelTransform',
    'listFaces',
    'planeColor',
    'readResult',
    'withUp',
  ];
  expect(Object.keys(browser).sort()).toEqual(names);
  expect(Object.keys(node).sort()).toEqual([...names, 'writeResult']);
});

test("a file's name chooses its format", () => {
  expect(['planes.csv', 'a/Scan.Planes.CSV', 'roof_planes.csv'].map(formatOf)).toEqual([
    'planes',
    'planes',
    'planes',
  ]);
  expect(['airplanes.csv', 'planes/points.csv', 'planes.JSON'].map(formatOf)).toEqual([
    'csv',
    'csv',
    'json',
  ]);
  expect(() => formatOf('a.laz')).toThrow(/Write \.las/);
  expect(() => formatOf('json')).toThrow(/must end in/);
});

test('a result goes to a path or a URL and comes back', async () => {
  await writeResult(pathToFileURL(at('result.json')), result);
  expect(await readResult(at('result.json'))).toEqual(result);
  await expect(readResult(at('none.json'))).rejects.toMatchObject({
    code: 'file-access',
    message: expect.stringContaining('none.json'),
  });
});

test('the source is never replaced, under any of its names', async () => {
  writeFileSync(at('in.json'), 'input');
  symlinkSync('in.json', at('soft.json'));
  linkSync(at('in.json'), at('hard.json'));
  symlinkSync('.', at('here'));
  for (const name of ['in.json', 'soft.json', 'hard.json', 'here/in.json']) {
    await expect(writeResult(at(name), result, { source: at('in.json') })).rejects.toThrow(
      /is the input file/,
    );
  }
  expect(readFileSync(at('in.json'), 'utf8')).toBe('input');
});

test('a link stays a link, and a replaced file keeps its mode', async () => {
  symlinkSync('real.json', at('link.json'));
  await writeResult(at('link.json'), resultOf([0]));
  chmodSync(at('real.json'), 0o600);
  await writeResult(at('link.json'), result);
  expect([
    lstatSync(at('link.json')).isSymbolicLink(),
    statSync(at('real.json')).mode & 0o777,
  ]).toEqual([true, 0o600]);
  expect(await readResult(at('real.json'))).toEqual(result);
});

test.each(['fault', 'abort'])(
  'after a %s midway the old file is whole and no draft is left',
  async (how) => {
    writeFileSync(at('points.csv'), 'old');
    const controller = new AbortController();
    const reason = new Error(how);
    const points = {
      dim: 3,
      count: 2,
      async *read() {
        yield { positions: new Float64Array(3), dim: 3 };
        expect(readdirSync(folder)).toHaveLength(2);
        if (how === 'fault') throw reason;
        controller.abort(reason);
        yield { positions: new Float64Array(3), dim: 3 };
      },
    };
    await expect(
      writeResult(at('points.csv'), result, { points, signal: controller.signal }),
    ).rejects.toBe(reason);
    expect([readdirSync(folder), readFileSync(at('points.csv'), 'utf8')]).toEqual([
      ['points.csv'],
      'old',
    ]);
  },
);
