/*! LAZ is decoded by laz-perf, copyright Hobu, Inc. and rapidlasso, under the Apache License 2.0. */
// A host for laz-perf's WebAssembly. Its own JavaScript is tied to one of page, worker or Node, fetches the
// binary from a path that bundlers lose, and installs process-wide exception handlers. This host relies on
// the binary of laz-perf 0.0.7, so the build embeds it, and a test fails on any other.
import { compileAhead, compileNow } from '../../../arena/module.js';

/** Set by the build. Without it, as in tests, Node reads the binary from its package. */
declare const WASM_EMBEDDED: true | undefined;

type Native = (...values: number[]) => number;

interface Exports {
  memory: WebAssembly.Memory;
  __indirect_function_table: WebAssembly.Table;
  __wasm_call_ctors: Native;
  emscripten_stack_init: Native;
  malloc: Native;
  free: Native;
}

/** Some compressed bytes that start a chunk or, with `resumes`, go on from the last task. */
export interface Task {
  bytes: Uint8Array;
  count: number;
  pointFormat: number;
  recordLength: number;
  resumes?: boolean;
}

export interface Decoded {
  records: Uint8Array;
  /** How many of the task's bytes they took. */
  used: number;
}

export interface ChunkDecoder {
  /** Undefined where the bytes are damaged or too few. */
  decode(task: Task): Decoded | undefined;
}

let compiled: WebAssembly.Module | undefined;

async function binary(): Promise<Uint8Array<ArrayBuffer>> {
  if (typeof WASM_EMBEDDED === 'undefined' && globalThis.process) {
    const require = process.getBuiltinModule('module').createRequire(import.meta.url);
    return require('fs').readFileSync(require.resolve('laz-perf/lib/laz-perf.wasm'));
  }
  return (await import('laz-perf/lib/laz-perf.wasm')).default;
}

export async function compileLazPerf(): Promise<WebAssembly.Module> {
  if (compiled) return compiled;
  const bytes = await binary();
  return (compiled ??= await (compileAhead(bytes) ?? compileNow(bytes)));
}

/**
 * Each decoder has a memory of its own, so one damaged file cannot spoil the next. Workers run this function's text,
 * so it must use nothing from outside itself.
 */
export async function hostLazPerf(module: WebAssembly.Module): Promise<ChunkDecoder> {
  const PAGE_BYTES = 1 << 16;
  const memory = (): Uint8Array => new Uint8Array(wasm.memory.buffer);
  const textAt = (at: number): string =>
    String.fromCharCode(...memory().subarray(at, at + 32)).split('\0')[0];
  const native = (index: number): Native => wasm.__indirect_function_table.get(index);
  const fail = (): never => {
    throw new Error('laz-perf gave up');
  };

  // The binary announces its classes through embind, one after another, each followed by its members.
  const members = new Map<string, { invoker: Native; target: number }>();
  let className = '';
  const register = (member: string, invoker: number, target: number): void => {
    if (className === 'ChunkDecoder') members.set(member, { invoker: native(invoker), target });
  };
  const host: Record<string, (...values: number[]) => unknown> = {
    _embind_register_class(...values) {
      className = textAt(values[10]);
      register('delete', values[12], 0);
    },
    _embind_register_class_constructor: (...values) => register('new', values[4], values[5]),
    _embind_register_class_function: (...values) =>
      register(textAt(values[1]), values[5], values[6]),
    emscripten_memcpy_big: (to, from, length) => void memory().copyWithin(to, from, from + length),
    emscripten_resize_heap: (size) =>
      wasm.memory.grow(Math.ceil(((size >>> 0) - memory().length) / PAGE_BYTES)) >= 0,
    environ_sizes_get: (count, size) =>
      void memory()
        .fill(0, count, count + 4)
        .fill(0, size, size + 4),
    environ_get: () => 0,
  };
  const imports = Object.fromEntries(
    WebAssembly.Module.imports(module).map(({ name }) => [
      name,
      host[name] ?? (name.startsWith('_embind_register') ? () => {} : fail),
    ]),
  );
  const instance = await WebAssembly.instantiate(module, {
    env: imports,
    wasi_snapshot_preview1: imports,
  });
  const wasm = instance.exports as unknown as Exports;
  wasm.emscripten_stack_init();
  wasm.__wasm_call_ctors();

  const [create, destroy, open, getPoint] = ['new', 'delete', 'open', 'getPoint'].map(
    (name) => members.get(name) ?? fail(),
  );
  let [self, input, output] = [0, 0, 0];
  // Private memory: ChunkDecoder points to a chunk_decompressor, which points to its state: a shared pointer, then
  // the address of the next compressed byte.
  const cursor = (): Uint32Array => {
    const heap = new Uint32Array(wasm.memory.buffer);
    return heap.subarray(heap[heap[self / 4] / 4] / 4 + 2);
  };

  function decode({ bytes, count, pointFormat, recordLength, resumes }: Task): Decoded {
    wasm.free(input);
    wasm.free(output);
    input = wasm.malloc(bytes.length + 1) || fail();
    output = wasm.malloc(count * recordLength) || fail();
    memory().set(bytes, input);
    if (resumes) cursor()[0] = input;
    else {
      if (self) destroy.invoker(self);
      self = create.invoker(create.target);
      open.invoker(open.target, self, pointFormat, recordLength, input);
    }
    const { invoker, target } = getPoint;
    const end = output + count * recordLength;
    for (let to = output; to < end; to += recordLength) invoker(target, self, to);
    const used = cursor()[0] - input;
    return used <= bytes.length ? { records: memory().slice(output, end), used } : fail();
  }

  let spoilt = false;
  return {
    decode(task) {
      try {
        return spoilt ? undefined : decode(task);
      } catch {
        spoilt = true;
        return undefined;
      }
    },
  };
}
