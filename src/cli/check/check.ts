// `doctor --check`: known scenes, fitted on an adapter and by the CPU kernels.
import { availableParallelism, cpus, release, type } from 'node:os';
import { HyperplanesError } from '../../errors.js';
import { openFitter } from '../../fitter/entry.js';
import type { DeviceOpener, OpenedDevice } from '../../kernels/webgpu/adapter.js';
import { generateScene, type Scene } from '../../scenes/index.js';
import type { FitOptions, Fitter } from '../../types.js';
import type { Reporter } from '../terminal.js';
import { agreement } from './agreement.js';

interface Case {
  scene: string;
  points: number;
  options?: FitOptions;
}

export interface Run {
  planes: number;
  /** The share of labels that match the scene's true ones. */
  right: number;
  /** With the compiling of whichever shaders no earlier scene used. */
  firstMs: number;
  /** This and the rest are of a second fit. */
  ms: number;
  hostMs: number;
  readbacks: number;
}

export interface Comparison extends Case {
  cpu: Run;
  adapter?: Run;
  /** The share of labels on which the two agree. */
  agreement?: number;
  /** Why the adapter failed this scene. */
  fault?: string;
}

export interface AdapterCheck {
  system: string;
  adapter: { name: string; software: boolean; driver: string; features: string[] };
  scenes: Comparison[];
  passed: boolean;
}

/** Both methods, both common dimensions, and a size at which a real GPU should lead. */
const CASES: readonly Case[] = [
  { scene: 'floorplan', points: 6_000 },
  { scene: 'cube', points: 3_000, options: { method: 'paper', window: 0.04, candidates: 1000 } },
  { scene: 'town', points: 100_000 },
  { scene: 'room', points: 1_000_000 },
];

/** f32 and f64 may settle a small plane differently. A broken kernel moves far more. */
const LEAST_AGREEMENT = 0.97;

async function fitTwice(
  fitter: Fitter,
  scene: Scene,
  options?: FitOptions,
): Promise<{ run: Run; labels: Int32Array; repeats: boolean }> {
  const first = await fitter.fit(scene, options);
  const { hyperplanes, labels, stats } = await fitter.fit(scene, options);
  const { ms, hostMs, readbacks } = stats;
  const right = agreement(labels, scene.labels);
  return {
    run: { planes: hyperplanes.length, right, firstMs: first.stats.ms, ms, hostMs, readbacks },
    labels,
    repeats: labels.every((label, i) => label === first.labels[i]),
  };
}

async function compare(each: Case, onAdapter: Fitter, onCpu: Fitter): Promise<Comparison> {
  const scene = generateScene(each.scene, { count: each.points });
  const cpu = await fitTwice(onCpu, scene, each.options);
  try {
    const { run, labels, repeats } = await fitTwice(onAdapter, scene, each.options);
    const agreed = agreement(labels, cpu.labels);
    const comparison: Comparison = { ...each, cpu: cpu.run, adapter: run, agreement: agreed };
    if (agreed < LEAST_AGREEMENT) comparison.fault = "Its labels differ from the CPU's";
    else if (!repeats) comparison.fault = 'Two fits of the same points gave different labels';
    return comparison;
  } catch (error) {
    // Wrong numbers from a driver can make the host throw anything.
    return { ...each, cpu: cpu.run, fault: (error as Error).message };
  }
}

function describeAdapter({ device, name, software }: OpenedDevice): AdapterCheck['adapter'] {
  const { vendor, architecture, description } = device.adapterInfo;
  const driver = [vendor, architecture, description].filter(Boolean).join(', ');
  return { name, software, driver, features: [...device.features].sort() };
}

export async function checkAdapter(
  open: DeviceOpener,
  { cases = CASES, progress }: { cases?: readonly Case[]; progress?: Reporter['progress'] } = {},
): Promise<AdapterCheck> {
  const opened = await open({ hardwareOnly: false });
  if (!opened) throw new HyperplanesError('no-adapter', 'There is no adapter to check');
  const adapter = describeAdapter(opened);
  opened.close();
  // The fitter has a device of its own, so that after a loss the next scene gets a new one.
  const onAdapter = await openFitter(open, { backend: 'webgpu' });
  const onCpu = await openFitter(open, { backend: 'cpu' });
  const scenes: Comparison[] = [];
  try {
    for (const each of cases) {
      progress?.(each.scene, scenes.length / cases.length);
      scenes.push(await compare(each, onAdapter, onCpu));
    }
  } finally {
    onAdapter.dispose();
    onCpu.dispose();
  }
  const processor = cpus()[0]?.model.trim() ?? 'unknown processor';
  return {
    system: `${type()} ${release()}, ${processor}, ${availableParallelism()} threads`,
    adapter,
    scenes,
    passed: scenes.every(({ fault }) => !fault),
  };
}
