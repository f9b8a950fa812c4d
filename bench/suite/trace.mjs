// A fit's kernel calls, watched one at a time. That slows it, so such a fit is never a timed one.
import { waitFor } from '../../src/kernels/webgpu/wait.js';

const KERNELS = [
  'load',
  'bulk',
  'extent',
  'sort',
  'bounds',
  'pick',
  'search',
  'expect',
  'label',
  'locate',
];
/** Shaders that add up other shaders' results, and visit no points. */
const REDUCTIONS = ['scan', 'reduce'];

/** How many points a call visits. A search reads only a sample of each cell. */
function visited(kernel, [input], output) {
  if (kernel === 'search') return 0;
  return (kernel === 'load' || kernel === 'pick' ? output : input)?.count ?? 0;
}

/** Each call's kernel, time, readbacks, points and widest dispatch by shader. */
export async function traceFit({ gpu, opened: { device }, fit }, points) {
  const calls = [];
  const { usage } = gpu;
  async function watch(kernel, run, inputs) {
    const [start, before, widest] = [performance.now(), usage.readbacks, (usage.widest = {})];
    const output = await run(...inputs);
    // A kernel that reads nothing back returns while the device is still at work.
    await waitFor(device, device.queue.onSubmittedWorkDone());
    const [ms, readbacks] = [performance.now() - start, usage.readbacks - before];
    calls.push({ kernel, ms, readbacks, widest, points: visited(kernel, inputs, output) });
    return output;
  }
  let queue = Promise.resolve();
  const watched =
    (kernel, run) =>
    (...inputs) =>
      (queue = queue.then(() => watch(kernel, run, inputs)));

  const plain = Object.fromEntries([...KERNELS, 'openTally'].map((name) => [name, gpu[name]]));
  for (const name of KERNELS) gpu[name] = watched(name, plain[name]);
  gpu.openTally = async (layout) => {
    const tally = await plain.openTally(layout);
    return { ...tally, add: watched('tally', tally.add), read: watched('tally', tally.read) };
  };
  try {
    await fit(points);
  } finally {
    Object.assign(gpu, plain);
    delete usage.widest;
  }
  return calls;
}

/** The narrowest of the passes over most of a cloud. Passes over samples are small by design. */
export function narrowestPass(calls) {
  const most = Math.max(...calls.map(({ points }) => points));
  return calls
    .filter(({ points }) => 2 * points > most)
    .flatMap(({ widest }) => Object.entries(widest))
    .filter(([shader]) => !REDUCTIONS.includes(shader))
    .map(([shader, invocations]) => ({ shader, invocations }))
    .sort((a, b) => a.invocations - b.invocations)[0];
}

/** Totals for each kernel, in the order of first use. */
export function byKernel(calls) {
  const totals = new Map();
  for (const { kernel, ms, readbacks } of calls) {
    if (!totals.has(kernel)) totals.set(kernel, { kernel, calls: 0, ms: 0, readbacks: 0 });
    const total = totals.get(kernel);
    total.calls++;
    total.ms += ms;
    total.readbacks += readbacks;
  }
  return [...totals.values()];
}
