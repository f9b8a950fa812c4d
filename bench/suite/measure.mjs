// Timing, and fitters whose kernels can be reached.
import { Engines } from '../../src/fitter/engines.js';
import { QueuedFitter } from '../../src/fitter/fitter.js';
import { score } from './score.mjs';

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

/** A warm fit with no options. The library sees only the positions. */
export async function warmFit(rig, scene, runs, warmUps) {
  const { ms, times, stats, value } = await warm(
    () => rig.fit({ positions: scene.positions, dim: scene.dim }),
    runs,
    warmUps,
  );
  return {
    ...stats,
    ms,
    times,
    backend: value.backend,
    ...score(scene, value.labels, value.hyperplanes.length),
  };
}

/** Device time by shader for one call of `work`, where there are timestamp queries. They slow it, so it is a run of its own. */
export async function deviceTimes(timer, device, work) {
  if (!device.features.has('timestamp-query')) return undefined;
  const timings = (timer.timings = {});
  await work();
  timer.timings = undefined;
  return timings;
}
