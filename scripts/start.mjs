// `npm start [SCENE]`: fits a generated scene with the command, on WebGPU if there is any adapter.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, runNode } from './setup.mjs';

async function chooseBackend() {
  const { createFitter } = await import('../dist/node.js');
  try {
    (await createFitter({ backend: 'webgpu' })).dispose();
    return 'webgpu';
  } catch (error) {
    if (error.code !== 'no-adapter') throw error;
    console.log(
      'There is no WebGPU adapter, so this runs on the CPU kernels. `npx hyperplanes doctor` says how to get one.',
    );
    return 'cpu';
  }
}

build('--no-types');
const [scene = 'room', ...flags] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const file = join(folder, 'scene.csv');
runNode('dist/cli.js', 'generate', scene, '--output', file, '--quiet');
console.log(`Fitting the generated scene "${scene}".`);
runNode('dist/cli.js', 'fit', file, '--backend', await chooseBackend(), ...flags);
