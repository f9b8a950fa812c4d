// Compiles WebAssembly, past a fault of Node 20. When its V8 finds a function hot, it serves any pending garbage collection first
// and then reads the instance from where it was. About one process in a thousand dies of that. A module that is compiled with
// no dynamic tiering never comes there, as each function is optimised after its first call. Node 22 has the order right.
type Binary = Uint8Array<ArrayBuffer>;

/** Bun only claims a version of V8. Whoever has turned the flag off is safe, and keeps it so. */
function isFaulty(): boolean {
  if (!globalThis.process?.versions?.v8?.startsWith('11.') || process.versions.bun) return false;
  return !process.execArgv.some((flag) => /^--no[-_]?wasm.dynamic.tiering$/.test(flag));
}

/** V8 reads the flag as it makes a module, so the process's other modules never see it. */
export function compileNow(binary: Binary): WebAssembly.Module {
  const v8 = isFaulty() ? process.getBuiltinModule?.('node:v8') : undefined;
  v8?.setFlagsFromString('--no-wasm-dynamic-tiering');
  try {
    return new WebAssembly.Module(binary);
  } finally {
    v8?.setFlagsFromString('--wasm-dynamic-tiering');
  }
}

/** On another thread. It gives nothing where only `compileNow` is safe. */
export const compileAhead = (binary: Binary): Promise<WebAssembly.Module> | undefined =>
  isFaulty() ? undefined : globalThis.WebAssembly?.compile(binary);
