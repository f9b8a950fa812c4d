// Dawn, from the optional `webgpu` package, and its rough edges.
import { closeSync, constants, openSync } from 'node:fs';
import { constants as system, tmpdir } from 'node:os';
import { isatty } from 'node:tty';
import { isMainThread } from 'node:worker_threads';
import { openDevice, type DeviceRequest, type OpenedDevice } from '../kernels/webgpu/adapter.js';
import { waitStyles } from '../kernels/webgpu/wait.js';
import type { Dawn } from './load-dawn.js';
import type { RouteTrial } from './routes.js';

const RTLD_NODELETE = 0x1000;

/** Never dropped: Dawn crashes if an instance is collected before its devices. An idle one does not keep the process alive. */
const instances = new Map<string, GPU>();

/** Node loads only addons, and so throws, but the library stays for Dawn to find by name. */
function preloadLibrary(path: string): void {
  try {
    process.dlopen({ exports: {} }, path, system.dlopen.RTLD_LAZY | RTLD_NODELETE);
  } catch {
    // If it did not load at all, Dawn finds no adapter.
  }
}

function withEnvironment<Result>(values: Record<string, string>, action: () => Result): Result {
  const before = Object.keys(values).map((name) => [name, process.env[name]] as const);
  Object.assign(process.env, values);
  try {
    return action();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) Reflect.deleteProperty(process.env, name);
      else process.env[name] = value;
    }
  }
}

/**
 * Dawn writes harmless warnings about an adapter's limits straight to descriptor 2, and has no switch for them. Node has no
 * dup2, but a terminal can be closed and opened again, provided that no other thread takes the descriptor in between.
 */
function withQuietTerminal<Result>(action: () => Result): Result {
  const busy = process
    .getActiveResourcesInfo()
    .some((kind) => kind !== 'CloseReq' && /Req|MessagePort/.test(kind));
  if (process.platform !== 'linux' || !isMainThread || busy || !isatty(2)) return action();
  const flags = constants.O_WRONLY | constants.O_NOCTTY;
  let terminal: number;
  try {
    terminal = openSync('/proc/self/fd/2', flags);
  } catch {
    return action();
  }
  const replace = (path: string): void => {
    closeSync(2);
    openSync(path, flags);
  };
  replace('/dev/null');
  try {
    return action();
  } finally {
    replace(`/proc/self/fd/${terminal}`);
    closeSync(terminal);
  }
}

const sleeper = new Int32Array(new SharedArrayBuffer(4));

/** Dawn polls on every turn of the event loop, which takes a whole core. After a millisecond, each turn gets a short nap. */
function napUntil<Result>(promise: Promise<Result>): Promise<Result> {
  const start = performance.now();
  const nap = (): void => {
    if (performance.now() - start > 1) Atomics.wait(sleeper, 0, 0, 0.25);
    turn = setImmediate(nap);
  };
  let turn = setImmediate(nap);
  return promise.finally(() => clearImmediate(turn));
}

export async function openDawnDevice(
  { create }: Dawn,
  attempt: RouteTrial,
  want: DeviceRequest,
): Promise<OpenedDevice | undefined> {
  const key = JSON.stringify(attempt);
  if (attempt.preload && !instances.has(key)) preloadLibrary(attempt.preload);
  // Drivers complain where the runtime folder is unset. Dawn does all its looking before the first await.
  const environment = {
    XDG_RUNTIME_DIR: process.env.XDG_RUNTIME_DIR ?? tmpdir(),
    ...attempt.environment,
  };
  const opened = await withEnvironment(environment, () =>
    withQuietTerminal(() => {
      const gpu = instances.get(key) ?? create(attempt.flags);
      instances.set(key, gpu);
      return openDevice(gpu, want);
    }),
  );
  if (opened) waitStyles.set(opened.device, napUntil);
  return opened;
}
