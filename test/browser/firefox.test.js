// Firefox has its own WebGPU and its own WGSL compiler. All other tests run on Dawn's.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runInFirefox } from './firefox.js';
import { root } from './support.js';

/** It runs only on Dawn's llvmpipe. */
const UNUSED = 'sort-bytes';

test('Firefox runs every shader, and finds the planes that the CPU does', async () => {
  const { fits, shaders } = await runInFirefox('test/browser/firefox-page.js');
  const files = readdirSync(join(root, 'shaders')).filter((name) => name.endsWith('.wgsl'));
  expect([...shaders, UNUSED].map((name) => `${name}.wgsl`).sort()).toEqual(files.sort());
  for (const [name, [counts, onCpu]] of Object.entries(fits)) {
    expect(onCpu.length, name).toBeGreaterThan(1);
    expect(counts.length, name).toBe(onCpu.length);
    counts.forEach((count, j) => expect(Math.abs(count / onCpu[j] - 1), name).toBeLessThan(0.02));
  }
}, 300_000);
