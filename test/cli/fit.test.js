import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { openInput } from '../../src/cli/input.js';
import { formatResult } from '../../src/cli/table.js';
import { readResult } from '../../src/io/node/index.js';
import { fit, readPoints } from '../../src/node.js';
import { generateScene } from '../../src/scenes/index.js';
import { parseLas, resultOf } from '../io/write/support.js';
import { useCommand } from './support.js';

const { at, run } = useCommand();
// Most of these tests are about files and flags, and take a quick fit.
const QUICK = '--backend cpu --method paper --window 0.2 --candidates 300';
const text = (name) => readFileSync(at(name), 'utf8');

async function succeed(line, options) {
  const outcome = await run(line, options);
  expect(outcome.code, outcome.stderr).toBe(0);
  return outcome;
}

const planesOf = async (line, options) =>
  JSON.parse((await succeed(`${line} ${QUICK} --json`, options)).stdout).hyperplanes;

beforeAll(async () => {
  await succeed('generate cube --count 3k --seed 2 -o cube.ply -o cube.las');
  await succeed('generate lines -n 600 -o lines.csv');
});

test('generate writes the scene and its true labels', async () => {
  const scene = generateScene('cube', { count: 3000, seed: 2 });
  expect((await readPoints(at('cube.ply'))).positions).toEqual(scene.positions);
  expect(parseLas(readFileSync(at('cube.las'))).labels).toEqual(scene.labels);
  expect((await succeed('generate lines -n 600')).stdout).toBe(text('lines.csv'));
});

test('the table lists the planes, the backend and the adapter', async () => {
  const { stdout } = await succeed(`fit cube.ply ${QUICK} --backend webgpu`);
  expect(stdout).toMatch(
    /^plane +points +normal +offset +rms +area +slope +dipdir\n( +\d .*\n){6}\n6 planes in 3,000 points/,
  );
  expect(stdout).toMatch(/backend webgpu, adapter \w/);
});

// On the CPU, as Dawn prints warnings of its own that only a terminal can be spared.
test('a standard error that is no terminal gets no progress', async () => {
  expect((await succeed(`fit cube.ply ${QUICK}`)).stderr).toBe('');
});

test('no option is needed', async () => {
  expect((await succeed('fit cube.ply')).stdout).toMatch(
    /\n6 planes in 3,000 points.*\nMethod robust/,
  );
});

test('every output of one fit agrees, and --json is the result without labels', async () => {
  const { stdout, stderr } = await succeed(
    `fit cube.las ${QUICK} --json -o r.json -o r.planes.csv -o r.csv -o r.las -o r.ply -o obj:r.txt`,
  );
  const result = await readResult(at('r.json'));
  expect(JSON.parse(stdout)).toEqual({ ...JSON.parse(text('r.json')), labels: undefined });
  expect(result.hyperplanes).toHaveLength(6);
  expect(text('r.planes.csv').trim().split('\n')).toHaveLength(7);
  expect(
    text('r.csv')
      .match(/-?\d+$/gm)
      .map(Number),
  ).toEqual([...result.labels]);
  expect(parseLas(readFileSync(at('r.las')))).toMatchObject({
    labels: result.labels,
    fields: [{ name: 'plane' }],
  });
  expect((await readPoints(at('r.ply'))).positions).toEqual(
    (await readPoints(at('cube.las'))).positions,
  );
  expect(text('r.txt')).toContain('o plane_5_patch_0');
  expect(stderr).toMatch(/table of planes to r\.planes\.csv\n.*labelled points to r\.csv/);
});

test('standard input and output carry LAS with its fields', async () => {
  const input = readFileSync(at('cube.las'));
  parseLas(input).points[1].writeUInt16LE(777, 12);
  const { points, labels } = parseLas((await succeed(`fit - ${QUICK} -o las:-`, { input })).bytes);
  expect([points[1].readUInt16LE(12), Math.max(...labels)]).toEqual([777, 5]);
});

test('a large file is opened as a stream, and a small one is held', async () => {
  const bytes = readFileSync(at('cube.las'));
  bytes.writeUInt32LE(100_000_000, 107);
  bytes.writeBigUInt64LE(100_000_000n, 247);
  writeFileSync(at('large.las'), bytes);
  // A sparse file, which takes no time and no disk.
  truncateSync(at('large.las'), bytes.readUInt32LE(96) + 100_000_000 * bytes.readUInt16LE(105));
  expect(await openInput(at('large.las'), true, {})).toMatchObject({
    points: { count: 100_000_000, read: expect.any(Function) },
  });
  expect((await openInput(at('cube.las'), true, {})).points.positions).toHaveLength(9000);
});

test('--columns picks the coordinates, and a guess is noted unless --quiet', async () => {
  const input = text('lines.csv').replace('x,y,plane', 'east,north,intensity');
  expect(
    await planesOf('fit - --columns 2,1', { input: input.replace(/^(.*?),(.*?),/gm, '$2,$1,') }),
  ).toEqual(await planesOf('fit lines.csv'));
  expect((await succeed(`fit - ${QUICK}`, { input })).stderr).toMatch(/^note: .*east/);
  const quiet = await succeed(`fit - ${QUICK} -q -o plot.svg`, { input });
  expect([quiet.stderr, text('plot.svg').slice(0, 4)]).toEqual(['', '<svg']);
});

test.each([
  [
    '--seed 3 --window 0.5 --min-points 40 --max-planes 2 --split-patches',
    { seed: 3, window: 0.5, minPoints: 40, maxPlanes: 2, splitPatches: true },
  ],
  [
    '--window 0.4 --axis y --within 40 --perpendicular',
    { window: 0.4, axis: { direction: [0, 1], within: 40, perpendicular: true } },
  ],
  [
    '--window 0.4 --axis -1,1 --plane-count 1',
    { window: 0.4, axis: { direction: [-1, 1] }, planeCount: 1 },
  ],
  [
    '--window 0.4 --clip -100,-100,100,2 --subset even.txt',
    {
      window: 0.4,
      clip: { min: [-100, -100], max: [100, 2] },
      subset: Array.from({ length: 300 }, (_, i) => 2 * i),
    },
  ],
  [
    '--window 0.4 --kernel inverse --phases soft --candidates 90 --max-points 200 --iterations 3 --soft-weights',
    {
      window: 0.4,
      kernel: 'inverse',
      phases: 'soft',
      candidates: 90,
      maxPoints: 200,
      iterations: 3,
      softWeights: true,
    },
  ],
  [
    '--initial random --sweep 3 --starts 2 --distance-cut 1',
    { initial: 'random', sweep: 3, starts: 2, distanceCut: 1 },
  ],
])('%s is the same as the options of the library', async (flags, options) => {
  writeFileSync(at('even.txt'), options.subset?.join('\r\n') ?? '');
  await succeed(`fit lines.csv --backend cpu --method paper -o flags.json ${flags}`);
  const { hyperplanes, labels, weights } = await fit(await readPoints(at('lines.csv')), {
    ...options,
    method: 'paper',
    backend: 'cpu',
  });
  const stored = await readResult(at('flags.json'));
  expect([stored.hyperplanes, stored.labels, stored.weights]).toEqual([
    JSON.parse(JSON.stringify(hyperplanes)),
    labels,
    weights,
  ]);
});

test('--initial starts from a stored result', async () => {
  await succeed(
    'fit lines.csv --backend cpu --method paper --window 0.4 --max-planes 2 -o start.json',
  );
  const start = (await readResult(at('start.json'))).hyperplanes;
  await succeed(
    'fit lines.csv --backend cpu --method paper --initial start.json --phases initial -o found.json',
  );
  const found = (await readResult(at('found.json'))).hyperplanes;
  const offsets = (planes) => planes.map(({ offset }) => offset.toFixed(4)).sort();
  expect(offsets(found)).toEqual(offsets(start));
});

test('no planes is a success that gives its reason', async () => {
  expect((await succeed('fit - --backend cpu', { input: '1 2 3\n1 2 3\n1 2 3\n' })).stdout).toMatch(
    /^No planes in 3 points[:.] \w/,
  );
});

test('the flags of orientation reach the fit, and shapes are written by name', async () => {
  const { stdout } = await succeed(
    `fit cube.ply ${QUICK} --up -y --viewpoint 0.5,0.5,0.5 --regularize --no-facets --distances --json -o c.csv -o c.dxf -o c.edges.geojson -o faces:c.txt -o c.faces.csv -o c.obj --origin 10,0,0`,
  );
  const { up, hyperplanes } = JSON.parse(stdout);
  expect(up).toEqual([0, -1, 0]);
  expect(hyperplanes.map(({ slope }) => slope).sort()).toEqual(
    [0, 0, 90, 90, 90, 90].map((slope) => expect.closeTo(slope, 9)),
  );
  for (const { normal, offset } of hyperplanes)
    expect((normal[0] + normal[1] + normal[2]) / 2 - offset).toBeCloseTo(0.5, 1);
  expect(text('c.csv')).toMatch(/^x,y,z,plane,plane_distance\n/);
  expect(text('c.txt')).toMatch(/^plane,patch,count,area/);
  expect(text('c.dxf')).toContain('3DFACE');
  expect(text('c.faces.csv')).toBe(text('c.csv'));
  expect(text('c.obj')).toContain('# origin 10 0 0\n');
  expect(JSON.parse(text('c.edges.geojson')).features).toHaveLength(12);
});

test('a long table shows the largest planes, the units, and how to get the rest', () => {
  const crs = { epsg: 2263, name: 'Long\nIsland', planUnit: { name: 'foot', metres: 0.3048 } };
  const table = formatResult({ ...resultOf([...Array(2000).keys()]), crs });
  expect(table.split('\n').length).toBeLessThan(50);
  expect(table).toContain('For all 2,000, add -o planes.csv');
  expect(table).toContain('EPSG:2263 Long Island; unit foot');
});
