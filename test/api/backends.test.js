import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { wgslPlugin } from '../../shaders/plugin.mjs';
import { Engines, HARDWARE_ADAPTER_FROM, SOFTWARE_ADAPTER_FROM } from '../../src/fitter/engines.js';
import { oneShotFit, openFitter } from '../../src/fitter/entry.js';
import { createFitter } from '../../src/node.js';
import { FAULTS } from '../kernels/faulty-devices.js';
import { wrapDevice } from '../kernels/support.js';
import { corner, expectPlanes, METHODS, openDevice, QUICK, refusal } from './support.js';

const scene = corner(300);
/** Enough points for `auto` to take hardware. */
const large = corner(HARDWARE_ADAPTER_FROM);

/** Opens real devices, passes them off as hardware or software, and keeps a record. */
function opener(software, members) {
  const open = async (want) => {
    open.searches++;
    if (software && want.hardwareOnly) return undefined;
    open.last = await openDevice();
    const { device } = open.last;
    return {
      ...open.last,
      software,
      device: members ? wrapDevice(device, members(device)) : device,
    };
  };
  return Object.assign(open, { searches: 0 });
}

/** Destroys the device in the middle of the next `times` attempts. */
function losing(deviceNow, times = 1) {
  const lost = new Set();
  const onProgress = ({ stage }) => {
    if (stage === 'refine' && lost.size < times && !lost.has(deviceNow()))
      [...lost.add(deviceNow())].at(-1).destroy();
  };
  return { ...QUICK, onProgress };
}

describe('choosing a backend', () => {
  test('auto takes the CPU for few points, without even opening the hardware', async () => {
    const open = opener(false);
    const fitter = await openFitter(open);
    const backendFor = async (...args) => (await fitter.fit(...args)).backend;
    expect([await backendFor(scene, QUICK), open.searches]).toEqual(['cpu', 0]);
    expect(await backendFor(large, QUICK)).toBe('webgpu');
    expect(await backendFor(scene, QUICK)).toBe('cpu');
    expect(await backendFor(large, { ...QUICK, subset: [...scene.labels.keys()] })).toBe('cpu');
    fitter.dispose();
  });

  test('auto opens a software adapter only for many points, and only once', async () => {
    const open = opener(true);
    const engines = new Engines({}, open);
    const backendFor = async (count) => (await engines.acquire(count)).kernels.backend;
    expect([await backendFor(10), await backendFor(SOFTWARE_ADAPTER_FROM - 1), open.last]).toEqual([
      'cpu',
      'cpu',
      undefined,
    ]);
    expect([
      await backendFor(SOFTWARE_ADAPTER_FROM),
      await backendFor(10),
      await backendFor(1e9),
    ]).toEqual(['webgpu', 'cpu', 'webgpu']);
    expect(open.searches).toBe(SOFTWARE_ADAPTER_FROM > HARDWARE_ADAPTER_FROM ? 2 : 1);
    engines.close();
  });

  test.each(['SwiftShader Device', 'Microsoft Basic Render Driver', 'unnamed adapter'])(
    'auto prefers the CPU to %s at any size',
    async (name) => {
      const software = opener(true);
      const engines = new Engines({}, async (want) => ({
        ...(await software(want)),
        name,
      }));
      for (const count of [1e9, 1e9])
        expect((await engines.acquire(count)).kernels.backend).toBe('cpu');
      expect(software.searches).toBe(1);
      engines.close();
    },
  );

  test('with no adapter, auto runs on the CPU and webgpu rejects', async () => {
    const fit = oneShotFit(async () => undefined);
    expect((await fit(scene, QUICK)).backend).toBe('cpu');
    await expect(fit(scene, { ...QUICK, backend: 'webgpu' })).rejects.toMatchObject(
      refusal('no-adapter', 'adapter'),
    );
  });

  test.each([true, false])(
    'one-shot fits in a row search once (software: %s)',
    async (software) => {
      const open = opener(software);
      const fit = oneShotFit(open);
      for (let i = 0; i < 3; i++) await fit(large, { ...QUICK, phases: 'initial' });
      expect(open.searches).toBe(1);
      if (!software) expect((await open.last.device.lost).reason).toBe('destroyed');
    },
  );
});

describe('device loss', () => {
  test.each([
    [1, 'webgpu', 'a new device'],
    [2, 'cpu', 'the CPU'],
  ])('auto finishes after %d, on %s', async (times, backend, words) => {
    const open = opener(false);
    const fitter = await openFitter(open);
    const result = await fitter.fit(
      large,
      losing(() => open.last.device, times),
    );
    expectPlanes(result, scene.planes);
    expect(result).toMatchObject({ backend, warnings: [expect.stringContaining(words)] });
    fitter.dispose();
  });

  test('webgpu rejects, and its next fit gets a new device', async () => {
    const open = opener(true);
    const fitter = await openFitter(open, { backend: 'webgpu' });
    await expect(
      fitter.fit(
        scene,
        losing(() => open.last.device),
      ),
    ).rejects.toMatchObject(refusal('device-lost', 'lost'));
    expectPlanes(await fitter.fit(scene, QUICK), scene.planes);
    fitter.dispose();
  });

  test("webgpu never swaps the caller's device for another", async () => {
    const { device, close } = await openDevice();
    const fitter = await createFitter({ backend: 'webgpu', device });
    for (const options of [losing(() => device), QUICK])
      await expect(fitter.fit(scene, options)).rejects.toMatchObject(
        refusal('device-lost', 'lost'),
      );
    fitter.dispose();
    close();
  });
});

describe.each([
  ['shader', 'gpu-error', 'not_wgsl'],
  ['allocation', 'out-of-memory', 'no room'],
])('where the driver refuses every %s', (fault, code, words) => {
  test('auto ends on the CPU and says why, and takes the device again once it works', async () => {
    let refusing = true;
    const fitter = await openFitter(
      opener(false, (device) => FAULTS[fault](device, () => refusing)),
    );
    const result = await fitter.fit(large);
    expectPlanes(result, large.planes);
    expect(result).toMatchObject({
      backend: 'cpu',
      warnings: [
        expect.stringMatching(/^WebGPU failed, and the fit was done again on the CPU\. \w/),
      ],
    });
    expect(result.adapter).toBeUndefined();
    refusing = false;
    expect(await fitter.fit(large)).toMatchObject({ backend: 'webgpu', warnings: [] });
    fitter.dispose();
  });

  test(`webgpu rejects, and so does auto where the labels must reach the caller's device`, async () => {
    const { device, close } = await opener(false, FAULTS[fault])({});
    const fit = oneShotFit();
    for (const options of [{ backend: 'webgpu' }, { labelBuffer: true }])
      await expect(fit(scene, { ...options, device })).rejects.toMatchObject({ code });
    const { backend, warnings } = await fit(scene, { device });
    expect([backend, warnings]).toEqual(['cpu', [expect.stringContaining(words)]]);
    close();
  });
});

describe.each(METHODS)('one fitter and the %s method', (_, options) => {
  test('an abort, early, queued or mid-fit, leaves it usable', async () => {
    const fitter = await createFitter({ backend: 'webgpu' });
    const controller = new AbortController();
    const { signal } = controller;
    const running = fitter.fit(scene, {
      ...options,
      signal,
      onProgress: ({ stage }) => stage === 'search' && controller.abort(),
    });
    const outcomes = await Promise.allSettled([running, fitter.fit(scene, { ...options, signal })]);
    expect(outcomes.map(({ reason }) => reason)).toEqual([signal.reason, signal.reason]);
    await expect(fitter.fit(scene, { ...options, signal })).rejects.toBe(signal.reason);
    expectPlanes(await fitter.fit(scene, options), scene.planes);
    fitter.dispose();
  });

  test('concurrent fits give what they give alone', async () => {
    const fitter = await createFitter({ backend: 'webgpu' });
    const scenes = [240, 600, 420].map((count, seed) => corner(count, { seed }));
    const together = await Promise.all(scenes.map((each) => fitter.fit(each, options)));
    for (const [i, each] of scenes.entries())
      expect((await fitter.fit(each, options)).hyperplanes).toEqual(together[i].hyperplanes);
    fitter.dispose();
  });
});

test('a fit ends on a device that, like Firefox, reports finished work only at a submit', async () => {
  const { device, close } = await openDevice();
  const finished = [];
  let submits = 0;
  const queue = wrapDevice(device.queue, {
    submit(commands) {
      device.queue.submit(commands);
      submits++;
      finished.splice(0).forEach((report) => report());
    },
  });
  const createBuffer = (descriptor) => {
    const buffer = device.createBuffer(descriptor);
    const map = buffer.mapAsync.bind(buffer);
    const value = (...range) => map(...range).then(() => new Promise((end) => finished.push(end)));
    return Object.defineProperty(buffer, 'mapAsync', { value });
  };
  const fitter = await createFitter({
    backend: 'webgpu',
    device: wrapDevice(device, { queue, createBuffer }),
  });
  expectPlanes(await fitter.fit(scene), scene.planes);
  submits = 0;
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect(submits).toBe(0);
  fitter.dispose();
  close();
});

test('a fitter can be disposed by `using`', async () => {
  const fitter = await createFitter();
  fitter[Symbol.dispose]();
  await expect(fitter.fit(scene)).rejects.toMatchObject(refusal('disposed', 'disposed'));
});

test('a timer can abort a fit on the CPU, and so can dispose', async () => {
  const fitter = await createFitter({ backend: 'cpu' });
  const endless = { method: 'paper', initial: 'random', planeCount: 3, starts: 1e9 };
  await expect(
    fitter.fit(scene, { ...endless, signal: AbortSignal.timeout(5) }),
  ).rejects.toMatchObject({ name: 'TimeoutError' });
  setTimeout(fitter.dispose, 5);
  await expect(fitter.fit(scene, endless)).rejects.toMatchObject(refusal('disposed', 'disposed'));
});

test("500 fits leak no buffers, and dispose frees them all but spares the caller's device", async () => {
  const { device, close } = await openDevice();
  const live = new Set();
  const create = device.createBuffer.bind(device);
  device.createBuffer = (descriptor) => {
    const buffer = create(descriptor);
    const destroy = buffer.destroy.bind(buffer);
    buffer.destroy = () => live.delete(buffer) && destroy();
    live.add(buffer);
    return buffer;
  };
  const fitter = await createFitter({ device });
  const options = { method: 'paper', initial: scene.planes, phases: 'full', iterations: 1 };
  const sizes = [];
  for (let i = 0; i < 500; i++) {
    await fitter.fit(corner(30 + (i % 10), { seed: i }), options);
    sizes.push(live.size);
  }
  expect(sizes[19]).toBeGreaterThan(0);
  expect(sizes.at(-1)).toBe(sizes[19]);
  fitter.dispose();
  expect(live.size).toBe(0);
  const next = await createFitter({ backend: 'webgpu', device });
  expectPlanes(await next.fit(scene, QUICK), scene.planes);
  next.dispose();
  close();
});

test('the process exits by itself after a one-shot fit, and after a fitter that is never disposed', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-exit-'));
  try {
    symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
    const contents = `import { createFitter, fit } from './src/node.js';
      const [points, options] = [[[0, 0], [1, 1], [2, 2]], { method: 'paper', window: 0.1 }];
      console.log((await fit(points, { ...options, backend: 'webgpu' })).backend);
      console.log((await (await createFitter({ backend: 'webgpu' })).fit(points, options)).backend);`;
    const outfile = join(folder, 'main.mjs');
    const shape = {
      bundle: true,
      format: 'esm',
      platform: 'node',
      packages: 'external',
      loader: { '.wasm': 'binary' },
    };
    await build({
      ...shape,
      stdin: { contents, resolveDir: resolve('.') },
      outfile,
      plugins: [wgslPlugin.esbuild],
    });
    expect(
      execFileSync(process.execPath, [outfile], {
        encoding: 'utf8',
        stdio: 'pipe',
        timeout: 60_000,
      }),
    ).toBe('webgpu\nwebgpu\n');
  } finally {
    rmSync(folder, { recursive: true });
  }
});
