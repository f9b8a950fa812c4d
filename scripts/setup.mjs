// What the scripts share. It uses only Node's own modules, since it runs before any package is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

/** Runs a program in the checkout. If it fails, this process ends with its status. */
export function run(command, args, options) {
  const { status, signal, error } = spawnSync(command, args, {
    cwd: root,
    stdio: 'inherit',
    ...options,
  });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? (signal ? 128 + constants.signals[signal] : 1));
}

export function runNode(...args) {
  run(process.execPath, args);
}

/** Installs the npm packages if one that the project names is missing, or is not the locked version. */
export function installPackages() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  const isInstalled = (folder) =>
    existsSync(join(root, folder, 'package.json')) &&
    readJson(folder, 'package.json').version === locked[folder]?.version;
  if (
    Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
      isInstalled(`node_modules/${name}`),
    )
  )
    return;
  console.error('Installing the npm packages (npm ci).');
  // Its chatter goes to standard error, and on Windows npm is a batch file.
  run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund'], {
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
  });
}

export function build(...flags) {
  installPackages();
  runNode('build.mjs', ...flags);
}
