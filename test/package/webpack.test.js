// A Node program that is bundled with webpack, and then run far from any node_modules.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { surveyRows } from '../io/read/files.js';
import { laz } from '../io/read/laz-file.js';

const PROGRAM = `
import { fit, readPoints } from 'hyperplanes';
import { planeColor } from 'hyperplanes/io';

async function main() {
  const { positions } = await readPoints(process.argv[2]);
  const rows = Array.from({ length: 400 }, (_, i) => [i % 20, Math.floor(i / 20), Math.sin(i * i) / 100]);
  const { hyperplanes } = await fit(rows);
  console.log(JSON.stringify([positions.length / 3, [...positions.slice(-3)], hyperplanes.length, typeof planeColor]));
}
main();
`;

test("target 'node' needs no configuration, and the bundle reads LAZ and fits", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-webpack-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [app, out] = ['app', 'out'].map((name) => join(folder, name));
  mkdirSync(join(app, 'node_modules'), { recursive: true });
  const project = fileURLToPath(new URL('../..', import.meta.url));
  symlinkSync(project, join(app, 'node_modules/hyperplanes'), 'junction');
  writeFileSync(join(app, 'main.mjs'), PROGRAM);

  const stats = await promisify(webpack)({
    mode: 'production',
    target: 'node',
    context: app,
    entry: './main.mjs',
    output: { path: out },
    optimization: { minimize: false },
  });
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  expect([...errors, ...warnings].map(({ message }) => message)).toEqual([]);

  const rows = surveyRows(5);
  writeFileSync(join(out, 'a.laz'), laz(rows.map((point) => ({ point, count: 50_000 }))));
  const { stdout } = await promisify(execFile)(process.execPath, ['main.js', 'a.laz'], {
    cwd: out,
  });
  expect(JSON.parse(stdout)).toEqual([250_000, rows[4], 1, 'function']);
});
