// The manual's Node, shell and Python examples, each in a new folder where the built package is installed.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../browser/support.js';
import { blocksFor } from './pages.js';

const hasNumpy = spawnSync('python3', ['-c', 'import numpy']).status === 0;

let scan;

/** The files that an example may assume. The readers go by content, so the same LAS bytes serve as scan.laz. */
async function project() {
  const cwd = mkdtempSync(join(tmpdir(), 'hyperplanes-docs-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const bin = join(cwd, 'node_modules/.bin');
  mkdirSync(bin, { recursive: true });
  symlinkSync(root, join(cwd, 'node_modules/hyperplanes'));
  symlinkSync(join(root, 'dist/cli.js'), join(bin, 'hyperplanes'));
  // Offline, so that npx can only find this package.
  const options = {
    cwd,
    env: {
      ...process.env,
      PATH: bin + delimiter + process.env.PATH,
      npm_config_offline: 'true',
      npm_config_update_notifier: 'false',
    },
  };
  const run = (command, ...args) => promisify(execFile)(command, args, options);
  if (!scan) {
    await run('hyperplanes', 'generate', 'room', '--count', '5000', '-o', 'scan.las');
    scan = readFileSync(join(cwd, 'scan.las'));
  }
  for (const name of ['scan.las', 'scan.laz']) writeFileSync(join(cwd, name), scan);
  return { run, options };
}

/** `view` runs until it is stopped, so it passes once its page is served. */
async function view(line, options) {
  const child = spawn('bash', ['-c', line], {
    ...options,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'close').then(([code]) => [`It ended with status ${code}`]);
  const address = String((await Promise.race([once(child.stdout, 'data'), ended]))[0]);
  try {
    expect(address, line).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(await (await fetch(address)).text()).toContain('<canvas');
  } finally {
    if (child.exitCode === null) process.kill(-child.pid);
    await ended;
  }
}

test('every block is in a language that is run, or is output marked as text', () => {
  expect(blocksFor('unknown')).toEqual([]);
});

test.for(blocksFor('checkout'))('%s names scripts that exist', ([, code]) => {
  const { scripts } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const [line, script, file] of code.matchAll(/^npm (?:run )?(\S+)|^node (\S+)/gm)) {
    expect(script ? script in scripts : existsSync(join(root, file)), line).toBe(true);
  }
});

test.for(blocksFor('node'))('%s runs in Node', async ([, code]) => {
  const { run } = await project();
  const { stdout, stderr } = await run(process.execPath, '--input-type=module', '--eval', code);
  expect(stderr).toBe('');
  expect(stdout).not.toMatch(/undefined|NaN/);
});

test.for(blocksFor('shell'))('%s runs in a shell', async ([, code]) => {
  const { run, options } = await project();
  for (const line of code.replaceAll('\\\n', '').trim().split('\n')) {
    if (/hyperplanes view\b/.test(line)) await view(line, options);
    else await run('bash', '-e', '-o', 'pipefail', '-c', line);
    for (const [, output] of line.matchAll(/ -o (?:faces:|edges:)?(\w\S*)/g))
      expect(statSync(join(options.cwd, output)).size, output).toBeGreaterThan(0);
  }
});

test.skipIf(!hasNumpy).for(blocksFor('python'))(
  '%s runs in Python, where NumPy is installed',
  async ([, code]) => {
    const { run } = await project();
    await run('hyperplanes', 'fit', 'scan.las', '-o', 'result.json');
    expect((await run('python3', '-c', code)).stderr).toBe('');
  },
);
