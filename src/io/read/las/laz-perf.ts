/*! LAZ is decoded by laz-perf, copyright Hobu, Inc. and rapidlasso, under the Apache License 2.0. */
// A host for laz-perf's WebAssembly. Its own JavaScript is tied to one of page, worker or Node, fetches the
// binary from a path that bundlers lose, and installs process-wide exception handlers. This host relies on
// the binary of laz-perf 0.0.7, so run the LAZ tests before taking another version.
import { paddedText } from './header.js';

type Native = (...values: number[]) => number;

interface Exports {
  memory: WebAssembly.Memory;
  __indirect_function_table: WebAssembly.Table;
  __wasm_call_ctors: Native;
  emscripten_stack_init: Native;
  malloc: Native;
  free: Native;
}

/** laz-perf's chunk decoder. Numbers named `at` or `to` are addresses in `memory()`. It throws on damaged data. */
export interface ChunkDecoder {
  /** Valid until the next call of any other method. */
  memory(): Uint8Array;
  allocate(length: number): number;
  free(at: number): void;
  /** Starts on the chunk that lies at `at`. */
  open(pointFormat: number, recordLength: number, at: number): void;
  decodePoint(to: number): void;
  /** The address of the next compressed byte. */
  cursor: number;
}

const PAGE_BYTES = 1 << 16;
let compiled: WebAssembly.Module | undefined;

async function binary(): Promise<Uint8Array<ArrayBuffer>> {
  const require = globalThis.process?.getBuiltinModule?.('module').createRequire(import.meta.url);
  if (require) return require('fs').readFileSync(require.resolve('laz-perf/lib/laz-perf.wasm'));
  return (await import('laz-perf/lib/laz-perf.wasm')).default;
}

/** Each decoder has a memory of its own, so one damaged file cannot spoil the next. */
export async function createChunkDecoder(): Promise<ChunkDecoder> {
  compiled ??= await WebAssembly.compile(await binary());
  const memory = (): Uint8Array => new Uint8Array(wasm.memory.buffer);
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
      className = paddedText(memory(), values[10], 32);
      register('delete', values[12], 0);
    },
    _embind_register_class_constructor: (...values) => register('new', values[4], values[5]),
    _embind_register_class_function: (...values) =>
      register(paddedText(memory(), values[1], 32), values[5], values[6]),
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
    WebAssembly.Module.imports(compiled).map(({ name }) => [
      name,
      host[name] ?? (name.startsWith('_embind_register') ? () => {} : fail),
    ]),
  );
  const instance = await WebAssembly.instantiate(compiled, {
    env: imports,
    wasi_snapshot_preview1: imports,
  });
  const wasm = instance.exports as unknown as Exports;
  wasm.emscripten_stack_init();
  wasm.__wasm_call_ctors();

  const [create, destroy, open, getPoint] = ['new', 'delete', 'open', 'getPoint'].map(
    (name) => members.get(name) ?? fail(),
  );
  let self = 0;
  const words = (): Uint32Array => new Uint32Array(wasm.memory.buffer);
  // ChunkDecoder points to a chunk_decompressor, which points to its state: a shared pointer, then the cursor.
  const cursorWord = (heap = words()): number => heap[heap[self / 4] / 4] / 4 + 2;
  return {
    memory,
    allocate: (length) => wasm.malloc(length) || fail(),
    free: wasm.free,
    open(pointFormat, recordLength, at) {
      if (self) destroy.invoker(self);
      self = create.invoker(create.target);
      open.invoker(open.target, self, pointFormat, recordLength, at);
    },
    decodePoint: (to) => getPoint.invoker(getPoint.target, self, to),
    get cursor() {
      return words()[cursorWord()];
    },
    set cursor(at) {
      words()[cursorWord()] = at;
    },
  };
}
