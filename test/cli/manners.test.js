import { spawnSync } from 'node:child_process';
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { readFile } from 'node:fs/promises';
import { beforeAll, expect, test, vi } from 'vitest';
import manifest from '../../package.json';
import { useCommand } from './support.js';

const { at, run, runInTerminal, start } = useCommand();
const NO_ADAPTER = { HYPERPLANES_ADAPTER: 'none' };

beforeAll(async () => {
  await run('generate cube -n 2000 -o cube.ply');
  writeFileSync(at('cut.ply'), readFileSync(at('cube.ply')).subarray(0, 5000));
  writeFileSync(at('words.txt'), '1\n2\nthree\n');
  symlinkSync('cube.ply', at('link.ply'));
  mkdirSync(at('folder.json'));
});

test('--version and --help', async () => {
  expect(await run('--version')).toMatchObject({ code: 0, stdout: `${manifest.version}\n` });
  for (const line of ['--help', 'fit --help', 'help generate']) {
    expect(await run(line)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Examples:\n  hyperplanes '),
      stderr: '',
    });
  }
});

test('the manual names every flag', async () => {
  const manual = readFileSync(new URL('../../docs/command.md', import.meta.url), 'utf8');
  const help = (
    await Promise.all(['fit', 'generate', 'doctor'].map((name) => run(`${name} --help`)))
  )
    .map(({ stdout }) => stdout)
    .join('');
  expect(help.match(/--[a-z-]+/g).filter((flag) => !manual.includes(flag))).toEqual([]);
});

test.each([
  [2, '', /Usage:/],
  [2, 'fit cube.ply --windw 1', /Did you mean --window/],
  [2, 'fit cube.ply --window 0,4', /must be a number/],
  [2, 'fit cube.ply --axis 0,1', /--axis must be 3/],
  [2, 'fit cube.ply --clip 0,0,1,1', /--clip needs 6 numbers/],
  [2, 'generate cube -o cube.obj', /ply, las or csv/],
  // The input is missing in these, which shows that they are checked before it is read.
  [2, 'fit none.ply --window -1', /--window must be/],
  [2, 'fit none.ply --method paper', /--method .?paper.? needs --window/],
  [2, 'fit none.ply --plane-count 3 --max-planes 2', /--plane-count \(3\) is above --max-planes/],
  [2, 'fit none.ply --perpendicular', /--perpendicular needs --axis/],
  [2, 'fit none.ply --soft-weights', /add -o NAME.json/],
  [2, 'fit none.ply -o a.csv -o ./a.csv', /Two outputs/],
  [2, 'fit none.ply --json -o csv:-', /both go to standard output/],
  [3, 'fit none.ply -o out.e57', /must end in/],
  [3, 'fit none.ply --subset words.txt', /words\.txt, line 3/],
  [4, 'fit none.ply -o nowhere/out.json', /no folder nowhere/],
  [4, 'fit none.ply -o folder.json', /is a folder/],
  [4, 'fit none.ply', /none\.ply/],
  [4, 'fit \x1b[2J.ply', /\[2J\.ply/],
  [4, 'fit cube.ply -o link.ply', /is the input file/],
  [3, 'fit cut.ply', /cut\.ply/],
  [3, 'fit cube.ply -o plot.svg', /only for 2D/],
  [3, 'fit -', /standard input/],
  [5, 'fit cube.ply --backend webgpu', /adapter/],
])('exit code %i and no stack trace for %j', async (code, line, message) => {
  const files = readdirSync(at('.'));
  const outcome = await run(line, { env: NO_ADAPTER });
  expect(outcome).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
  expect(outcome.stderr).not.toMatch(/\n +at |[^\P{Cc}\n]/u);
  expect(readdirSync(at('.'))).toEqual(files);
});

test('a file redirected to standard input is not replaced', async () => {
  const stdin = openSync(at('cube.ply'));
  expect(await run('fit - -o cube.ply', { stdin })).toMatchObject({
    code: 4,
    stderr: expect.stringContaining('is the input file'),
  });
  closeSync(stdin);
});

test('named pipes are read and written, not replaced', async () => {
  spawnSync('mkfifo', [at('in.pipe'), at('out.pipe')]);
  const { ended } = start('fit in.pipe --backend cpu --method paper --window 0.1 -o las:out.pipe');
  await run('generate cube -n 2000 -o las:in.pipe');
  expect(String(await readFile(at('out.pipe')))).toMatch(/^LASF/);
  expect([(await ended).code, statSync(at('out.pipe')).isFIFO()]).toEqual([0, true]);
});

test('a closed pipe ends it quietly', async () => {
  const { child, ended } = start('generate room -n 1000M');
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});

test.each([
  ['SIGINT', 'las'],
  ['SIGTERM', 'ply'],
])('%s while writing %s keeps the old file and leaves no draft', async (signal, format) => {
  mkdirSync(at(signal));
  writeFileSync(at(`${signal}/old`), 'old');
  const { child, ended } = start(`generate room -n 4000M -o ${format}:${signal}/old`);
  await vi
    .waitUntil(() => readdirSync(at(signal)).length === 2, { timeout: 30_000, interval: 5 })
    .finally(() => child.kill(signal));
  expect(await ended).toMatchObject({ signal, stderr: '' });
  expect([readdirSync(at(signal)), readFileSync(at(`${signal}/old`), 'utf8')]).toEqual([
    ['old'],
    'old',
  ]);
});

test('a terminal gets a progress bar, erased at the end, and no binary', async ({ skip }) => {
  if (!/util-linux/.test(spawnSync('script', ['--version']).stdout))
    skip('no util-linux script to make a terminal with');
  const line = 'fit cube.ply --backend cpu --method paper --window 0.1';
  const { stdout } = await runInTerminal(line);
  expect(stdout).toMatch(/Searching +[█░]+ +\d+%/);
  expect(stdout.split('\r\x1b[K').at(-1)).toMatch(/^plane +points/);
  expect((await runInTerminal(`${line} -q`)).stdout).toMatch(/^plane +points/);
  expect(await runInTerminal(`${line} -o ply:-`)).toMatchObject({
    code: 2,
    stdout: expect.stringContaining('PLY is binary'),
  });
});

test('doctor lists an adapter', async () => {
  const { routes } = JSON.parse((await run('doctor --json')).stdout);
  const { adapter } = routes.find((route) => route.adapter);
  expect(await run('doctor')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`found: ${adapter}`),
  });
});
