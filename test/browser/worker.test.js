/* global load */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dot } from '../../src/manifold/vector.js';
import { fit } from '../../src/node.js';
import { generateScene } from '../../src/scenes/index.js';
import { refusal } from '../api/support.js';
import { agreementInAnyOrder, useLibraryPage } from './library-page.js';

const library = useLibraryPage();

/** Runs `steps` in the page, with a worker fitter on the CPU kernels. */
async function withFitter(steps) {
  const tools = await library.page.evaluateHandle(async () => {
    const modules = await Promise.all(
      ['hyperplanes', 'hyperplanes/worker', '/examples/house.js'].map(load),
    );
    const { HyperplanesError, createWorkerFitter, house, planeAt } = Object.assign({}, ...modules);
    const fault = (promise) =>
      promise.then(
        () => 'no error',
        (error) =>
          error instanceof HyperplanesError
            ? { name: error.name, code: error.code, message: error.message }
            : String(error),
      );
    return {
      createWorkerFitter,
      fitter: await createWorkerFitter({ backend: 'cpu' }),
      house,
      planeAt,
      fault,
    };
  });
  return tools.evaluate(steps);
}

test('a million points fit on WebGPU as they do in Node, while the page keeps running', async () => {
  const { positions, planes } = generateScene('room', { count: 1_000_000 });
  writeFileSync(join(library.folder, 'room.bin'), positions);
  const seen = await library.page.evaluate(async () => {
    const { createWorkerFitter } = await load('hyperplanes/worker');
    const positions = new Float64Array(await (await fetch('room.bin')).arrayBuffer());
    const fitter = await createWorkerFitter({ backend: 'webgpu' });
    const fractions = [];
    const ticks = [performance.now()];
    const timer = setInterval(() => ticks.push(performance.now()), 10);
    const result = await fitter.fit(
      { positions, dim: 3 },
      { onProgress: ({ fraction }) => fractions.push(fraction) },
    );
    ticks.push(performance.now());
    clearInterval(timer);
    const stall = Math.max(...ticks.slice(1).map((tick, i) => tick - ticks[i]));
    return { ...result, labels: String(result.labels), fractions, stall, kept: positions.length };
  });
  const inNode = await fit({ positions, dim: 3 }, { backend: 'webgpu' });
  const isTwin = (a, b) =>
    Math.abs(dot(a.normal, b.normal)) > 0.9999 &&
    Math.hypot(...a.centroid.map((x, k) => x - b.centroid[k])) < 0.02;
  const twins = seen.hyperplanes.map((plane) =>
    inNode.hyperplanes.findIndex((other) => isTwin(plane, other)),
  );
  const same = agreementInAnyOrder(seen.labels.split(',').map(Number), inNode.labels);
  console.log(
    `On ${seen.adapter}, ${same} of the labels are as on ${inNode.adapter}. The longest stall was ${Math.round(seen.stall)} ms.`,
  );
  expect(seen).toMatchObject({ backend: 'webgpu', kept: positions.length });
  expect(seen.hyperplanes.filter(({ curved }) => !curved)).toHaveLength(planes.length);
  expect(twins.toSorted((a, b) => a - b)).toEqual([...inNode.hyperplanes.keys()]);
  expect(same).toBeGreaterThan(0.995);
  expect(seen.fractions).toEqual(seen.fractions.toSorted((a, b) => a - b));
  expect(seen.fractions.at(-1)).toBe(1);
  // A share and not a time, so that a slow or busy machine passes too.
  expect(seen.stall).toBeLessThan(seen.stats.ms / 4);
});

test('an abort rejects at once with its reason, stops the work and leaves the fitter usable', async () => {
  const seen = await withFitter(async ({ fitter, house, fault }) => {
    const early = await fault(fitter.fit(house(1), { signal: AbortSignal.abort('early') }));
    const controller = new AbortController();
    let late = 0,
      nextTask;
    const onProgress = () => {
      late += controller.signal.aborted;
      nextTask ??= new Promise((resolve) => setTimeout(resolve, 0, 'still waiting'));
      controller.abort('enough');
    };
    // Left to run, this fit would hold up the next for hours.
    const endless = { method: 'paper', initial: 'random', planeCount: 7, starts: 1e7 };
    const aborted = fault(
      fitter.fit(house(5), { ...endless, signal: controller.signal, onProgress }),
    );
    await new Promise((resolve) => controller.signal.addEventListener('abort', resolve));
    const middle = await Promise.race([aborted, nextTask]);
    const thrown = await fault(
      fitter.fit(house(5), { ...endless, onProgress: () => JSON.parse('{') }),
    );
    return {
      early,
      middle,
      thrown,
      planes: (await fitter.fit(house(20))).hyperplanes.length,
      late,
    };
  });
  expect(seen).toEqual({
    early: 'early',
    middle: 'enough',
    thrown: expect.stringContaining('SyntaxError'),
    planes: 7,
    late: 0,
  });
});

test('every shape of input gives the same labels, and only transfer takes the points away', async () => {
  const seen = await withFitter(async ({ fitter, house }) => {
    const { positions } = house(20);
    const [before, count] = [String(positions), positions.length / 3];
    const parts = [positions.subarray(0, 3000), positions.subarray(3000)].map((part) => ({
      positions: part,
      dim: 3,
    }));
    const inputs = [
      { positions, dim: 3 },
      { chunks: parts },
      Array.from({ length: count }, (_, i) => positions.subarray(3 * i, 3 * i + 3)),
      {
        dim: 3,
        count,
        async *read() {
          yield* parts;
        },
      },
    ];
    const labels = (await Promise.all(inputs.map((input) => fitter.fit(input)))).map((result) =>
      Array.from(result.labels),
    );
    // This reads the stream twice, and has options that cannot be cloned as they are.
    const options = {
      splitPatches: true,
      softWeights: true,
      axis: new Proxy({ direction: new Proxy([0, 0, 1], {}) }, {}),
    };
    const { hyperplanes, weights } = await fitter.fit(inputs[3], options);
    const unchanged = String(positions) === before;
    labels.push(Array.from((await fitter.fit({ chunks: parts }, { transfer: true })).labels));
    return {
      labels,
      unchanged,
      left: positions.length,
      floors: hyperplanes.length,
      weighed: weights.length === count,
    };
  });
  expect(seen).toMatchObject({ unchanged: true, left: 0, floors: 1, weighed: true });
  expect(Math.max(...seen.labels[0])).toBe(6);
  for (const labels of seen.labels)
    expect(agreementInAnyOrder(labels, seen.labels[0])).toBeGreaterThan(0.99);
});

test('placed tiles fit as one cloud inside a clip box, which planeAt then measures', async () => {
  const hit = await withFitter(async ({ fitter, house, planeAt }) => {
    const { positions } = house(60);
    const placed = (x) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 512_300 + x, 5_403_700, 240, 1];
    const chunks = [0, 10].map((x) => ({ positions, dim: 3, matrix: placed(x) }));
    const result = await fitter.fit(
      { chunks },
      { clip: { min: [-4, -3, 4.2], max: [4, 0, 5.8], matrix: placed(5) } },
    );
    return planeAt(result, [512_303, 5_403_698.5, 245]);
  });
  // The two houses touch, so the box cuts one strip from both their roofs.
  expect(hit.area / (8 * Math.hypot(2.4, 1.6))).toBeCloseTo(1, 1);
  expect(hit.slope).toBeCloseTo(33.7, 0);
});

test('errors keep their class and code, and a refused fit keeps its points', async () => {
  writeFileSync(
    join(library.folder, 'no-gpu.js'),
    `import '/dist/fit-worker.js'; navigator.gpu.requestAdapter = async () => null;`,
  );
  const seen = await withFitter(async ({ createWorkerFitter, fitter, house, fault }) => {
    const points = house(5);
    const faults = await Promise.all(
      [
        fitter.fit(points, { window: -1, transfer: true }),
        fitter.fit(points, { labelBuffer: true }),
        fitter.fit({ dim: 3, count: 5, async *read() {} }),
        fitter.fit({
          dim: 3,
          count: 5,
          read() {
            throw new RangeError('mine');
          },
        }),
        createWorkerFitter({
          backend: 'webgpu',
          worker: new Worker('no-gpu.js', { type: 'module' }),
        }),
        createWorkerFitter({ device: {} }),
      ].map(fault),
    );
    const running = fault(fitter.fit(points));
    fitter.dispose();
    return {
      faults: [...faults, await running, await fault(fitter.fit(points))],
      kept: points.positions.length > 0,
    };
  });
  expect(seen.kept).toBe(true);
  expect(seen.faults).toEqual([
    refusal('invalid-option', 'window'),
    refusal('invalid-option', 'labelBuffer'),
    refusal('invalid-points', 'count is 5'),
    'RangeError: mine',
    refusal('no-adapter', 'adapter'),
    refusal('invalid-option', 'device'),
    refusal('disposed', 'disposed'),
    refusal('disposed', 'disposed'),
  ]);
});

test(`the caller's worker outlives a fitter, and its crash or end rejects the fit`, async () => {
  const script = `import '/dist/fit-worker.js'; addEventListener('message', ({ data }) => { if (data === 'crash') throw new Error('boom'); });`;
  writeFileSync(join(library.folder, 'own.js'), script);
  const seen = await withFitter(async ({ createWorkerFitter, house, fault }) => {
    const worker = new Worker('own.js', { type: 'module' });
    worker.onerror = (event) => event.preventDefault();
    (await createWorkerFitter({ worker })).dispose();
    const during = async (mishap) => {
      const fitter = await createWorkerFitter({ worker });
      return [
        await fault(
          fitter.fit({
            dim: 3,
            count: 5,
            async *read() {
              yield await new Promise(mishap);
            },
          }),
        ),
        await fault(fitter.fit(house(1))),
      ];
    };
    return [
      await during(() => worker.postMessage('crash')),
      await during(() => worker.terminate()),
    ];
  });
  expect(seen).toEqual(
    ['boom', 'terminated'].map((words) => Array(2).fill(refusal('worker-failed', words))),
  );
});

test('a worker that the page forbids rejects, and names the policy', async () => {
  const seen = await withFitter(({ createWorkerFitter, fault }) => {
    document.head.append(
      Object.assign(document.createElement('meta'), {
        httpEquiv: 'Content-Security-Policy',
        content: `worker-src 'none'`,
      }),
    );
    return fault(createWorkerFitter());
  });
  expect(seen).toEqual(refusal('worker-failed', 'Content-Security-Policy'));
  expect(library.problems.splice(0).filter((problem) => !problem.includes('worker-src'))).toEqual(
    [],
  );
});
