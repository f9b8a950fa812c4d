// Runs the benchmark at a tiny size. Its times must be there, but are never judged.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { parseCommand } from '../../bench/plan.mjs';

const main = fileURLToPath(new URL('../../bench/main.mjs', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'hyperplanes-bench-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const start = (args, env) =>
  spawnSync(process.execPath, [main, ...args], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });

function bench(args, env) {
  const out = mkdtempSync(join(scratch, 'out-'));
  const { status, stdout, stderr } = start(
    ['--quick', '--points', '10000', '--out', out, ...args],
    env,
  );
  expect(status, stdout + stderr).toBe(0);
  const files = Object.fromEntries(
    readdirSync(out).map((name) => [name.split('.').at(-1), readFileSync(join(out, name), 'utf8')]),
  );
  return { stdout, ...files, report: JSON.parse(files.json) };
}

function expectGoodFit(fit, backend) {
  expect(fit.backend).toBe(backend);
  expect(fit.f1).toBeGreaterThanOrEqual(0.9);
  expect(fit.wrong).toBeLessThan(0.05);
  expect(fit.readbacks > 0).toBe(backend === 'webgpu');
  expect(fit.stages).toHaveProperty('search');
}

describe('in Node', () => {
  let run;
  beforeAll(() => {
    run = bench([], { CXX: join(scratch, 'no-compiler'), PYTHON: join(scratch, 'no-python') });
  });

  it('prints every section as Markdown, and writes the same with a chart', () => {
    expect(Object.keys(run.report.sections)).toEqual(parseCommand([]).plan.sections);
    expect(run.stdout.trim()).toBe(run.md.trim());
    expect(run.md.match(/^### /gm)).toHaveLength(run.report.plan.sections.length + 1);
    expect(run.svg.match(/<g /g)).toHaveLength(5);
    for (const text of [run.md, run.svg]) {
      expect(text).toContain(run.report.adapter.name);
      expect(text.includes('a software adapter')).toBe(run.report.adapter.software);
      expect(text).not.toMatch(/NaN|undefined|Infinity/);
    }
  });

  it('times fits that are right, on the backends that it names', () => {
    const { stages, points, planes, dimensions, tiny, accuracy } = run.report.sections;
    for (const fit of [stages.cold, stages.warm, tiny[1]]) expectGoodFit(fit, 'webgpu');
    for (const fit of [stages.cpu, tiny[2]]) expectGoodFit(fit, 'cpu');
    for (const row of [points.at(-1), ...planes, ...dimensions]) {
      for (const backend of ['webgpu', 'cpu']) expectGoodFit(row[backend], backend);
    }
    expect(planes.map(({ webgpu }) => webgpu.truePlanes)).toEqual(run.report.plan.planeCounts);
    expect(accuracy.find(({ scene }) => scene === 'cube').fits).toMatchObject([
      { found: 6, truePlanes: 6, f1: 1 },
    ]);
  });

  it('sets each kernel beside a plain read', () => {
    const { kernels } = run.report.sections;
    const names = [
      'probe',
      'expect (soft)',
      'expect (hard)',
      'windowPeaks',
      'softMoments',
      'softWeights',
      'assignNearest',
      'load',
    ];
    expect(kernels.map(({ kernel }) => kernel)).toEqual(expect.arrayContaining(names));
    for (const row of kernels)
      expect(row).toMatchObject({ ms: expect.any(Number), read: { ms: expect.any(Number) } });
  });

  it('measures memory on both backends', () => {
    expect(run.report.sections.memory).toMatchObject(
      ['webgpu', 'cpu'].map((backend) => ({
        backend,
        inputBytes: 240_000,
        beyondBytes: expect.toSatisfy((bytes) => bytes > 0),
      })),
    );
  });

  it('says what to install for a missing peer', () => {
    const notes = [
      expect.stringContaining('libcgal-dev'),
      expect.stringContaining('python3-open3d'),
    ];
    expect(run.report.sections.peers).toEqual({ scenes: [], notes });
  });
});

it('runs in Chromium, with timestamp queries where it has them', () => {
  const {
    report: { machine, adapter, sections },
    stdout,
  } = bench(['--chrome', 'stages']);
  expect(machine.runtime).toMatch(/^Chrome \d+/);
  expect(Object.keys(sections)).toEqual(['stages']);
  expectGoodFit(sections.stages.warm, 'webgpu');
  expect(sections.stages.shaders?.probe.dispatches > 0).toBe(adapter.timestamps);
  expect(stdout).toContain('| webgpu, cold');
});

describe('the command line', () => {
  it('picks sections and sizes', () => {
    expect(parseCommand(['tiny', 'stages', 'peers', '--skip', 'peers']).plan.sections).toEqual([
      'stages',
      'tiny',
    ]);
    expect(parseCommand(['--serve']).plan.sections).not.toContain('memory');
    expect(parseCommand(['--large']).plan).toMatchObject({
      pointCounts: expect.arrayContaining([1e6, 1e7]),
      memoryCounts: [1e6, 1e7],
    });
    expect(start(['--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--quick'),
    });
  });

  it.each([
    ['sideways', /no section "sideways"/],
    ['--chrome memory', /no browser section "memory"/],
    ['--points many', /--points must be a whole number/],
    ['tiny --skip tiny', /no section to run/],
  ])('refuses %s', (args, message) => {
    expect(start(args.split(' '))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });

  it('fails where there is no adapter', () => {
    const outcome = start(['tiny', '--out', scratch], { HYPERPLANES_ADAPTER: 'none' });
    expect(outcome).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('No WebGPU adapter'),
    });
  });
});
