// Timing, and fitters whose kernels can be reached.
import { Engines } from '../../src/fitter/engines.js';
import { QueuedFitter } from '../../src/fitter/fitter.js';
import { coverage, score } from './score.mjs';
import { narrowestPass, traceFit } from './trace.mjs';

/** A case is not repeated once it has taken this long, so that a slow adapter still finishes. */
const PATIENCE_MS = 10_000;

export async function timed(work) {
  const start = performance.now();
  const value = await work();
  return { ms: performance.now() - start, value };
}

/** The median run, the faster of two middle ones, after `warmUps` that do not count. Only the last `value` is kept. */
export async function warm(work, runs, warmUps = 1) {
  for (let k = 0; k < warmUps; k++) await work();
  const samples = [];
  let value;
  for (let spent = 0; samples.length < runs && spent < PATIENCE_MS; spent += samples.at(-1).ms) {
    const run = await timed(work);
    value = run.value;
    samples.push({ ms: run.ms, stats: value?.stats });
  }
  const times = samples.map(({ ms }) => ms);
  return { ...samples.sort((a, b) => a.ms - b.ms)[(samples.length - 1) >> 1], times, value };
}

/** What `createFitter` makes, with its kernels and device in view. */
export async function openRig(open, backend) {
  let opened;
  const engines = new Engines({ backend }, async (want) => (opened = await open(want)));
  const { gpu } = await engines.acquire(0);
  const fitter = new QueuedFitter(engines);
  return { gpu, opened, fit: (points) => fitter.fit(points), dispose: () => fitter.dispose() };
}

/** A rig whose kernels take their adapter for hardware, and so cut their work as they would for a GPU. */
export const openWideRig = (open) =>
  openRig(async (want) => {
    const opened = await open(want);
    Object.defineProperty(opened.device, 'adapterInfo', { value: { description: 'hardware' } });
    return opened;
  }, 'webgpu');

/** The library sees only the positions. */
export const pointsOf = ({ positions, dim }) => ({ positions, dim });

/** A warm fit with no options, scored against the cloud's true planes where it has them. */
export async function warmFit(rig, cloud, runs, warmUps) {
  const { ms, times, stats, value } = await warm(() => rig.fit(pointsOf(cloud)), runs, warmUps);
  const { backend, labels, hyperplanes } = value;
  const accuracy = cloud.planes
    ? score(cloud, labels, hyperplanes.length)
    : {
        ...coverage(
          cloud,
          labels,
          hyperplanes.map(({ normal }) => normal),
        ),
        planes: hyperplanes.map(({ count, noise }) => ({ count, noise })),
      };
  return { ...stats, ms, times, backend, ...accuracy };
}

/** A warm fit on webgpu, with the narrowest pass that it offers a GPU. */
export async function profiledFit({ webgpu, wide }, cloud, runs) {
  const fit = await warmFit(webgpu, cloud, runs);
  return { ...fit, narrowest: narrowestPass(await traceFit(await wide(), pointsOf(cloud))) };
}

/** Device time by shader for one call of `work`, where there are timestamp queries. They slow it, so it is a run of its own. */
export async function deviceTimes(timer, device, work) {
  if (!device.features.has('timestamp-query')) return undefined;
  const timings = (timer.timings = {});
  await work();
  timer.timings = undefined;
  return timings;
}
