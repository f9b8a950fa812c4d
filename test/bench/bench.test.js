// Runs the benchmark at a tiny size. Its times must be there, but are never judged.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { parseCommand } from '../../bench/plan.mjs';
import { generateScene } from '../../src/scenes/index.js';
import { bench, expectFit, main, scratch, start } from './support.js';

describe('in Node', () => {
  const sections = ['stages', 'scenes', 'growth', 'dimensions', 'tiny', 'memory', 'peers', 'files'];
  let run;
  beforeAll(() => {
    // A cube whose noise is 0.002, with a missing point.
    const { positions } = generateScene('cube', { count: 3000 });
    const rows = Array.from({ length: 3000 }, (_, i) =>
      positions.subarray(3 * i, 3 * i + 3).join(),
    );
    const file = join(scratch, 'cube.csv');
    writeFileSync(file, ['x,y,z', ...rows, 'NaN,0,0'].join('\n'));
    run = bench([...sections, '--scenes', 'district', '--file', file], {
      CXX: join(scratch, 'no-compiler'),
      PYTHON: join(scratch, 'no-python'),
    });
  });

  it('prints every section as Markdown, and writes the same with a chart', () => {
    expect(Object.keys(run.report.sections)).toEqual(sections);
    expect(run.stdout.trim()).toBe(run.md.trim());
    expect(run.md.match(/^### /gm)).toHaveLength(sections.length + 1);
    expect(run.svg.match(/<g /g)).toHaveLength(5);
    for (const text of [run.md, run.svg]) {
      expect(text).toContain(run.report.adapter.name);
      expect(text.includes('a software adapter')).toBe(run.report.adapter.software);
      expect(text).not.toMatch(/NaN|undefined|Infinity/);
    }
  });

  it('times fits on the backends that it names', () => {
    const { stages, scenes, growth, dimensions, tiny } = run.report.sections;
    for (const fit of [stages.cold, stages.warm, tiny[1]]) expectFit(fit, 'webgpu');
    for (const fit of [scenes[0].cpu, tiny[0]]) expectFit(fit, 'cpu');
    for (const row of [...scenes, ...growth, ...dimensions]) expectFit(row.webgpu, 'webgpu');
  });

  it("accounts for all of a fit's readbacks in its kernels", () => {
    const { kernels, warm } = run.report.sections.stages;
    expect(kernels.map(({ kernel }) => kernel)).toEqual(
      expect.arrayContaining(['sort', 'search', 'expect', 'label']),
    );
    expect(kernels.reduce((sum, { readbacks }) => sum + readbacks, 0)).toBe(warm.readbacks);
  });

  it('counts invocations', () => {
    const { invocations, shader } = run.report.sections.scenes[0].webgpu.narrowest;
    expect(invocations).toBeGreaterThanOrEqual(64);
    expect(run.md).toContain(`${invocations.toLocaleString('en-US')} (${shader})`);
  });

  it("measures a user's file by its share labelled and their distance", () => {
    expect(run.report.sections.files.rows).toMatchObject([
      {
        name: 'cube.csv',
        points: 3000,
        ours: { found: 6, labelled: expect.closeTo(1, 1), rms: expect.closeTo(0.002, 3) },
      },
    ]);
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
    const notes = ['libcgal-dev', 'libcgal-dev', 'python3-open3d'].map((name) =>
      expect.stringContaining(name),
    );
    expect(run.report.sections.peers).toEqual({ rows: [], notes });
  });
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
    expect(parseCommand(['--file', main, main, '--peers', 'cgal']).plan).toMatchObject({
      sections: ['files'],
      files: [main, main],
      peers: ['cgal-ransac', 'cgal-growing'],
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
    ['files', /needs --file/],
    ['--file absent.laz', /no file "absent.laz"/],
    ['--distance 0', /--distance must be a positive number/],
    ['tiny --skip tiny', /no section to run/],
  ])('refuses %s', (args, message) => {
    expect(() => parseCommand(args.split(' '))).toThrow(message);
  });

  it('exits with 2 after a wrong argument', () => {
    expect(start(['sideways'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--help'),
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
