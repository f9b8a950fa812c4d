// Cuts a pass over points into dispatches that neither a watchdog nor llvmpipe will cut short.
import { HyperplanesError } from '../../errors.js';

export const WORKGROUP = 64;
/** The threads that llvmpipe runs in step. */
export const IN_STEP = 8;
/** llvmpipe silently ends loops once one invocation has made 65,535 iterations, in all its loops together. The rest is for set-up. */
export const THREAD_ITERATIONS = 56_000;
/** Loop iterations in one submit: tens of milliseconds on a small GPU, where Windows allows two seconds. */
export const SUBMIT_ITERATIONS = 2 ** 27;

/** The invocations that keep a large GPU busy. */
const FULL_GPU = 100_000;

export const workgroupsFor = (threads: number): number => Math.ceil(threads / WORKGROUP);

/** How many neighbouring items one thread takes in turn. Starting a thread costs a software adapter as much as a light kernel's work. */
export const runFor = ({ runtime }: { runtime: { software: boolean } }, onHardware = 1): number =>
  runtime.software ? 32 : onHardware;

/** How many threads share each of some short runs of points. A real GPU needs many to be full, and a barrier costs it little. */
export function lanesFor(
  { runtime }: { runtime: { software: boolean } },
  runs: number,
  most = 16,
): number {
  if (runtime.software || runs > 2 ** 19) return 1;
  let lanes = 4;
  while (lanes < most && lanes * runs < FULL_GPU) lanes *= 4;
  return lanes;
}

export interface Slice {
  first: number;
  end: number;
  workgroups: number;
  /** The `slice` binding of shaders/lib/cloud.wgsl. */
  uniform: Uint32Array;
}

export interface Workload {
  /** An upper bound on the iterations of all loops for one point, counting nested and constant ones, and one more for each loop's exit. */
  iterations: number;
  /** How many threads along x share a slice, as a multiple of WORKGROUP. By default each takes up to `perThread` points. */
  threads?: number;
  perThread?: number;
  /** The workgroups along y, each of which visits every point. */
  layers?: number;
  mostPoints?: number;
}

export function* slices(count: number, workload: Workload): Generator<Slice> {
  const { iterations, threads, layers = 1, mostPoints = Infinity } = workload;
  const perThread = Math.min(
    Math.floor(THREAD_ITERATIONS / iterations),
    workload.perThread ?? Infinity,
  );
  if (perThread < 1)
    throw new HyperplanesError(
      'invalid-option',
      `There are too many planes for the WebGPU kernels: use backend 'cpu'`,
    );
  const most = Math.min(
    perThread * (threads ?? Infinity),
    mostPoints,
    Math.ceil(SUBMIT_ITERATIONS / iterations / layers),
  );
  const size = Math.ceil(count / Math.ceil(count / most));
  const run = WORKGROUP * (threads ? Math.ceil(size / threads) : perThread);
  for (let first = 0; first < count; first += size) {
    const end = Math.min(count, first + size);
    yield {
      first,
      end,
      workgroups: Math.ceil((end - first) / run),
      uniform: Uint32Array.of(first, end, run, threads ?? 0),
    };
  }
}

/** Enough threads to give each about `perThread` points, but no more than `most`. */
export function threadsFor(count: number, perThread: number, most: number): number {
  return (
    WORKGROUP *
    Math.max(1, Math.min(Math.ceil(count / perThread / WORKGROUP), Math.floor(most / WORKGROUP)))
  );
}

/** A uniform struct of u32 members followed by f32 members. */
export function uniformOf(integers: number[], floats: number[]): Uint32Array {
  const words = new Uint32Array(integers.length + floats.length);
  words.set(integers);
  new Float32Array(words.buffer).set(floats.map(finite), integers.length);
  return words;
}

/** WGSL promises nothing about infinities. */
export function finite(value: number): number {
  return Math.max(-1e38, Math.min(value, 1e38));
}
