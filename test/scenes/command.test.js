import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { readPoints } from '../../dist/node.js';
import { CURVED, generateScene } from '../../src/scenes/index.js';

const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

test.each(['las', 'ply', 'csv'])("the district's true labels survive in %s", async (format) => {
  const args = [cli, 'generate', 'district', '-n', '5000', '--seed', '2', '-o', `${format}:-`];
  const { labels } = await readPoints(execFileSync(process.execPath, args));
  expect(labels).toContain(CURVED);
  expect(labels).toEqual(generateScene('district', { count: 5000, seed: 2 }).labels);
});
