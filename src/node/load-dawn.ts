// Loads the optional `webgpu` package, or says what its prebuilt binary needs.
import type { Obstacle } from './obstacle.js';

export type Dawn = Pick<typeof import('webgpu'), 'create'>;

/** As the binaries of webgpu 0.6 declare it. */
const NEEDS: Partial<Record<NodeJS.Platform, string>> = {
  linux:
    'glibc 2.34 and the libstdc++ of GCC 12, as in Debian 12 or Ubuntu 22.04, on x64 or arm64; musl (Alpine) will not do',
  darwin: 'macOS 26 or later',
  win32: 'the Microsoft Visual C++ Redistributable, on x64 or arm64',
};

export function explainLoadFailure(
  { code, message }: NodeJS.ErrnoException,
  platform = process.platform,
): Obstacle {
  if (code === 'ERR_MODULE_NOT_FOUND')
    return {
      problem: 'the optional package webgpu is not installed',
      remedy: 'Run npm install webgpu.',
    };
  const needs = NEEDS[platform] ?? 'Linux, macOS or Windows';
  return {
    problem: `Dawn's binary, in the package webgpu, cannot load: ${message.split('\n')[0].replace(/[.\s]+$/, '')}`,
    remedy: `It needs ${needs}. In a browser, fits use the browser's own WebGPU instead.`,
  };
}

export async function loadDawn(): Promise<Dawn | Obstacle> {
  try {
    // Dawn finds its native binary beside its own script, so a user's bundle must import it when it runs.
    const { create } = await import(/* webpackIgnore: true */ 'webgpu');
    return { create };
  } catch (error) {
    return explainLoadFailure(error as NodeJS.ErrnoException);
  }
}
