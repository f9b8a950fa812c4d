import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const main = fileURLToPath(new URL('../../bench/main.mjs', import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), 'hyperplanes-bench-'));
afterAll(() => rmSync(scratch, { recursive: true }));

export const start = (args, env) =>
  spawnSync(process.execPath, [main, ...args], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });

export function bench(args, env) {
  const out = mkdtempSync(join(scratch, 'out-'));
  const { status, stdout, stderr } = start(
    ['--quick', '--points', '10000', '--out', out, ...args],
    env,
  );
  expect(status, stdout + stderr).toBe(0);
  const files = Object.fromEntries(
    readdirSync(out).map((name) => [name.split('.').at(-1), readFileSync(join(out, name), 'utf8')]),
  );
  return { stdout, ...files, report: JSON.parse(files.json) };
}

export function expectFit(fit, backend) {
  expect(fit).toMatchObject({ backend, ms: expect.any(Number), hostMs: expect.any(Number) });
  expect(fit.found).toBeGreaterThan(0);
  expect(fit.readbacks > 0).toBe(backend === 'webgpu');
}
