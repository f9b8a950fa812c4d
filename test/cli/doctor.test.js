import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { agreement } from '../../src/cli/check/agreement.js';
import { checkAdapter } from '../../src/cli/check/check.js';
import { formatCheck } from '../../src/cli/check/report.js';
import { explainLoadFailure } from '../../src/node/load-dawn.js';
import { openDevice } from '../api/support.js';
import { FAULTS } from '../kernels/faulty-devices.js';
import { wrapDevice } from '../kernels/support.js';
import { useCommand } from './support.js';

const { home, run } = useCommand();

describe('doctor --check', () => {
  test('passes on a real adapter, and reports both sides of each scene', async () => {
    const { code, stdout } = await run('doctor --check --json');
    const { routes, check } = JSON.parse(stdout);
    expect([code, check.passed]).toEqual([0, true]);
    expect(check.adapter.name).toBe(routes.find(({ adapter }) => adapter).adapter);
    expect(check.scenes.length).toBeGreaterThan(2);
    for (const { cpu, adapter } of check.scenes) {
      expect(Math.min(cpu.right, adapter.right)).toBeGreaterThan(0.9);
      expect([cpu.readbacks, Math.sign(adapter.readbacks)]).toEqual([0, 1]);
    }
    const report = formatCheck(check);
    expect(report.match(/\| (CPU|adapter) +\| +\d+ \| +[\d.]+% /g)).toHaveLength(
      2 * check.scenes.length,
    );
    expect(report).toMatch(/^- Driver: \w[^]*^Passed/m);
  });

  test.each([
    ['shader', /not_wgsl/],
    ['silence', /labels differ/],
  ])('fails a driver with the fault %s, on each scene', async (fault, words) => {
    const open = async () => {
      const { device, ...rest } = await openDevice();
      return { ...rest, device: wrapDevice(device, FAULTS[fault](device)) };
    };
    const options = { method: 'paper', window: 0.04, candidates: 300 };
    const cases = [600, 900].map((points) => ({ scene: 'cube', points, options }));
    const check = await checkAdapter(open, { cases });
    expect(check.passed).toBe(false);
    for (const scene of check.scenes) expect(scene.fault).toMatch(words);
    expect(formatCheck(check)).toMatch(/^FAILED[^]*^- cube 900, paper: /m);
  });

  test('exits with 5 where there is no adapter', async () => {
    expect(await run('doctor --check', { env: { HYPERPLANES_ADAPTER: 'none' } })).toMatchObject({
      code: 5,
      stderr: expect.stringContaining('no adapter to check'),
    });
  });

  test('pairs planes off one to one, and clutter only with clutter', () => {
    const share = (a, b) => agreement(Int32Array.from(a), Int32Array.from(b));
    expect(share([0, 0, 1, -1], [1, 1, 0, -1])).toBe(1);
    expect(share([0, 0, 0, 1], [0, 0, 0, 0])).toBe(0.75);
    expect(share([-1, -1], [0, 0])).toBe(0);
  });
});

describe(`where Dawn's binary cannot load`, () => {
  test('doctor and a fit on WebGPU say so and blame no driver, and other fits run', () => {
    // The package's own loader, over a binary that the system refuses.
    const cwd = join(home, 'broken');
    const dawn = join(cwd, 'node_modules/webgpu');
    const binaries = join(dawn, `dist/${process.platform}-${process.arch}`);
    mkdirSync(binaries, { recursive: true });
    writeFileSync(join(binaries, 'dawn.node'), 'not a library');
    for (const name of ['package.json', 'index.js'])
      cpSync(join(home, 'node_modules/webgpu', name), join(dawn, name));
    cpSync(join(home, 'cli.mjs'), join(cwd, 'cli.mjs'));
    const command = (line) =>
      spawnSync(process.execPath, ['cli.mjs', ...line.split(' ')], { cwd, encoding: 'utf8' });

    command('generate cube --count 600 -o cube.ply');
    const [doctor, strict] = ['doctor', 'fit cube.ply --backend webgpu'].map(command);
    expect([doctor.status, strict.status, command('fit cube.ply').status]).toEqual([0, 5, 0]);
    for (const text of [doctor.stdout, strict.stderr, command('doctor --json').stdout]) {
      expect(text).toMatch(/Dawn's binary.*cannot load: .*dawn\.node[^]*It needs/);
      expect(text).not.toMatch(/driver/i);
    }
  });

  test.each([
    ['linux', 'ERR_DLOPEN_FAILED', 'glibc 2.34'],
    ['darwin', 'ERR_DLOPEN_FAILED', 'macOS 26'],
    ['win32', 'ERR_DLOPEN_FAILED', 'Visual C++'],
    ['freebsd', 'MODULE_NOT_FOUND', 'Linux, macOS or Windows'],
    ['linux', 'ERR_MODULE_NOT_FOUND', 'npm install webgpu'],
  ])('the remedy on %s for %s names %s', (platform, code, words) => {
    expect(explainLoadFailure({ code, message: 'refused' }, platform).remedy).toContain(words);
  });
});
