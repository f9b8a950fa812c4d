import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll } from 'vitest';
import { wgslPlugin } from '../../shaders/plugin.mjs';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The command, built from today's source, and an empty folder that it runs in. */
export function useCommand() {
  const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-'));
  const home = mkdtempSync(join(tmpdir(), 'hyperplanes-command-'));
  const script = join(home, 'cli.mjs');
  beforeAll(async () => {
    symlinkSync(inProject('node_modules'), join(home, 'node_modules'), 'junction');
    await build({
      entryPoints: [inProject('src/cli/main.ts')],
      outfile: script,
      bundle: true,
      format: 'esm',
      platform: 'node',
      external: ['webgpu', 'laz-perf', 'commander'],
      loader: { '.wasm': 'binary' },
      plugins: [wgslPlugin.esbuild],
    });
  });
  afterAll(() => [folder, home].forEach((path) => rmSync(path, { recursive: true })));

  function watch(child) {
    const [out, err] = [child.stdout, child.stderr].map((stream) => {
      const chunks = [];
      stream.on('data', (chunk) => chunks.push(chunk));
      return () => Buffer.concat(chunks);
    });
    const ended = new Promise((resolve) =>
      child.on('close', (code, signal) =>
        resolve({ code, signal, bytes: out(), stdout: String(out()), stderr: String(err()) }),
      ),
    );
    return { child, ended };
  }
  const start = (line, { env, stdin = 'pipe' } = {}) =>
    watch(
      spawn(process.execPath, [script, ...line.split(' ').filter(Boolean)], {
        cwd: folder,
        env: { ...process.env, ...env },
        stdio: [stdin, 'pipe', 'pipe'],
      }),
    );
  return {
    home,
    at: (name) => join(folder, name),
    start,
    run(line, { input, ...options } = {}) {
      const { child, ended } = start(line, options);
      child.stdin?.on('error', () => {}).end(input);
      return ended;
    },
    /** Under a pseudo-terminal, by util-linux's `script`. */
    runInTerminal: (line) =>
      watch(
        spawn('script', ['-qec', `"${process.execPath}" "${script}" ${line}`, '/dev/null'], {
          cwd: folder,
          env: { ...process.env, TERM: 'xterm' },
          stdio: ['ignore', 'pipe', 'pipe'],
        }),
      ).ended,
  };
}
