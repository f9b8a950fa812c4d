import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { afterEach, expect, it, vi } from 'vitest';
import { wgslPlugin } from '../../shaders/plugin.mjs';
import { describeDevice, prefersStorage } from '../../src/kernels/webgpu/adapter.js';
import { openNodeDevice, surveyRoutes } from '../../src/node/device.js';
import { openRoute, ROUTES } from './support.js';

afterEach(() => vi.unstubAllEnvs());

it.each(ROUTES)('knows %s for software, and leaves the environment as it was', async (route) => {
  const before = { ...process.env };
  const { device, name, software, close } = await openRoute(route);
  expect(name).toContain(route);
  expect(software).toBe(true);
  expect(describeDevice(device)).toEqual({ name, software });
  expect({ ...process.env }).toEqual(before);
  close();
});

it.each([
  ['Chrome', { vendor: 'nvidia', device: '0x2684', description: 'RTX 4090' }, 'RTX 4090'],
  ['Deno', { vendor: '4318', device: '9860', description: 'RTX 4090' }, 'RTX 4090'],
  ['Firefox', { vendor: '', device: '', description: '' }, 'unnamed adapter'],
])('names an adapter from what %s tells of it', (_, adapterInfo, name) => {
  expect(describeDevice({ adapterInfo })).toEqual({ name, software: false });
});

it("reads textures as storage on Dawn's llvmpipe, and not on Deno's", async () => {
  const { device, close } = await openRoute('llvmpipe');
  const inDeno = { device: '0', description: 'llvmpipe (LLVM 15.0.6, 256 bits)' };
  expect(prefersStorage(device.adapterInfo, device.limits)).toBe(true);
  expect(prefersStorage(inDeno, device.limits)).toBe(false);
  close();
});

it('takes the first route that the survey shows to work', async () => {
  vi.stubEnv('HYPERPLANES_ADAPTER', '');
  const survey = await surveyRoutes();
  expect(survey.map(({ route }) => route)).toEqual(['hardware', ...ROUTES]);
  for (const { adapter, problem, remedy } of survey)
    expect(adapter ?? (problem && remedy)).toBeTruthy();
  const opened = await openNodeDevice({ hardwareOnly: false });
  expect(opened.name).toBe(survey.find(({ adapter }) => adapter).adapter);
  opened.close();
});

it('says what a worker thread needs for a software adapter, and both remedies work', () => {
  const route = 'llvmpipe';
  const script = fileURLToPath(new URL('in-worker.mjs', import.meta.url));
  const inWorker = (env, ...args) =>
    spawnSync(process.execPath, [script, ...args], {
      env: { PATH: process.env.PATH, HYPERPLANES_ADAPTER: route, ...env },
      encoding: 'utf8',
    }).stdout;
  const refusal = inWorker();
  expect(refusal).toMatch(/^no-adapter: .*worker thread.*\{ env: SHARE_ENV \}/);
  const [, settings] = refusal.match(/start Node with (.*)\. Otherwise/);
  const env = Object.fromEntries(settings.split(' ').map((setting) => setting.split('=')));
  expect(inWorker(env)).toContain(`ran on ${route}`);
  expect(inWorker({}, 'share')).toContain(`ran on ${route}`);
});

it('obeys HYPERPLANES_ADAPTER', async () => {
  vi.stubEnv('HYPERPLANES_ADAPTER', 'none');
  expect(await openNodeDevice({ hardwareOnly: false })).toBeUndefined();
  vi.stubEnv('HYPERPLANES_ADAPTER', 'llvmpipe');
  expect(await openNodeDevice({ hardwareOnly: true })).toBeUndefined();
  vi.stubEnv('HYPERPLANES_ADAPTER', 'metal');
  await expect(openNodeDevice({ hardwareOnly: false })).rejects.toMatchObject({
    code: 'invalid-option',
  });
});

it.each(ROUTES)(
  'lets a process exit by itself with kernels on %s never disposed',
  async (route) => {
    const root = fileURLToPath(new URL('../..', import.meta.url));
    const contents = `
    import { createGpuKernels } from './src/kernels/webgpu/webgpu.js';
    import { openNodeDevice } from './src/node/device.js';
    globalThis.gpu = createGpuKernels((await openNodeDevice({ hardwareOnly: false })).device);
    const cloud = await gpu.load(5, 3, (out, _, width) => out.forEach((_, k) => (out[k] = Number(k % width < 3))));
    console.log((await gpu.assignNearest(cloud, [{ normal: [0, 0, 1], origin: [0, 0, 0] }], 2)).cost);`;
    const options = {
      bundle: true,
      write: false,
      format: 'esm',
      platform: 'node',
      external: ['webgpu'],
      plugins: [wgslPlugin.esbuild],
    };
    const [{ text: input }] = (await build({ stdin: { contents, resolveDir: root }, ...options }))
      .outputFiles;
    const env = {
      ...process.env,
      HYPERPLANES_ADAPTER: route,
      NO_COLOR: '1',
      FORCE_COLOR: undefined,
    };
    const child = spawnSync(process.execPath, ['--input-type=module'], {
      input,
      env,
      cwd: root,
      encoding: 'utf8',
      timeout: 60_000,
    });
    expect([child.status, child.stdout]).toEqual([0, '5\n']);
    // Dawn's own notes on an adapter's limits can be silenced only on a terminal.
    expect(child.stderr.replace(/^Warning: max\w+ artificially reduced.*\n/gm, '')).toBe('');
  },
);
