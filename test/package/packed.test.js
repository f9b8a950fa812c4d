// The package as a user gets it: packed, and installed outside the checkout. It packs the dist/ that `npm test` has just built.
import { execFile } from 'node:child_process';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-packed-'));
const app = join(folder, 'app');
const tarball = join(folder, `${manifest.name}-${manifest.version}.tgz`);
const installed = join(app, 'node_modules', 'hyperplanes');

/** The subpaths, each with the names of its files in the package. */
const subpaths = Object.entries(manifest.exports)
  .filter(([path]) => path !== './package.json')
  .map(([path, targets]) => ({
    name: `hyperplanes${path.slice(1)}`,
    files: JSON.stringify(targets).match(/\.\/dist[^"]+/g),
  }));

async function run(command, args, cwd = app) {
  try {
    return (await promisify(execFile)(command, args, { cwd })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

const command = (...args) => run(join(app, 'node_modules', '.bin', 'hyperplanes'), args);

beforeAll(async () => {
  // `prepare` would rebuild dist/ under the other tests, and some npm releases run it despite --ignore-scripts: pack a copy without it.
  const copy = join(folder, 'copy');
  for (const name of [...manifest.files, 'README.md', 'LICENSE'].filter((name) =>
    existsSync(join(root, name)),
  )) {
    cpSync(join(root, name), join(copy, name), { recursive: true });
  }
  writeFileSync(
    join(copy, 'package.json'),
    JSON.stringify({ ...manifest, scripts: { ...manifest.scripts, prepare: undefined } }),
  );
  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', folder], copy);
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  const peers = subpaths.some(({ name }) => name.endsWith('/three'))
    ? ['three', '@types/three', 'potree-core']
    : [];
  await run('npm', [
    'install',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    tarball,
    ...peers.map((name) => `${name}@${manifest.devDependencies[name]}`),
  ]);
}, 300_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('the command fits a file by the published method on WebGPU', async () => {
  // The cube, scaled so that a window of 0.4 suits it.
  const rows = (await command('generate', 'cube', '--count', '3000')).trim().split('\n').slice(1);
  writeFileSync(
    join(app, 'cube.csv'),
    [
      'x,y,z',
      ...rows.map((row) =>
        row
          .split(',', 3)
          .map((value) => 10 * value)
          .join(),
      ),
    ].join('\n'),
  );
  const result = JSON.parse(
    await command(
      'fit',
      'cube.csv',
      '--method',
      'paper',
      '--window',
      '0.4',
      '--backend',
      'webgpu',
      '--json',
    ),
  );
  expect(result.backend).toBe('webgpu');
  const faces = result.hyperplanes.map(
    ({ normal, offset }) =>
      `${'xyz'[normal.findIndex((value) => Math.abs(value) > 0.999)]}=${Math.round(Math.abs(offset))}`,
  );
  expect(faces.sort()).toEqual(['x=0', 'x=10', 'y=0', 'y=10', 'z=0', 'z=10']);
});

test('it installs beside @pnext/three-loader, which pins an old three.js', async () => {
  const other = join(folder, 'potree-app');
  mkdirSync(other);
  writeFileSync(join(other, 'package.json'), '{}');
  const loader = `@pnext/three-loader@${manifest.devDependencies['@pnext/three-loader']}`;
  const flags = ['--package-lock-only', '--strict-peer-deps', '--prefer-offline', '--no-audit'];
  await run('npm', ['install', ...flags, loader, tarball], other);
  const { packages } = JSON.parse(readFileSync(join(other, 'package-lock.json'), 'utf8'));
  const threes = Object.keys(packages).filter((path) => path.endsWith('/three'));
  expect(threes.map((path) => packages[path].version)).toEqual([
    expect.stringMatching(/^0\.160\./),
  ]);
});

test('the command knows its version', async () => {
  expect(await command('--version')).toContain(manifest.version);
});

test.each(subpaths)('$name is whole and imports', async ({ name, files }) => {
  expect(files.filter((file) => !existsSync(join(installed, file)))).toEqual([]);
  const names = await run(process.execPath, [
    '--input-type=module',
    '--eval',
    `console.log(Object.keys(await import('${name}')).join())`,
  ]);
  expect(names.trim()).not.toBe('');
});

// potree-core's own types resolve only as a bundler does.
const POTREE_CONSUMER = `
    import { colorByPlane, fitGeometry } from 'hyperplanes/three';
    import type { PointCloudOctree } from 'potree-core';
    declare const cloud: PointCloudOctree;
    const boxed = await fitGeometry(cloud, { pointBudget: 1e6 });
    export const depth: number = boxed.octree.depth + boxed.hyperplanes[0].area;
    export const undo: () => void = colorByPlane(cloud, boxed);
`;

test.each([
  ['NodeNext', 'NodeNext'],
  ['ESNext', 'Bundler'],
])('a consumer type-checks with %s modules', async (module, moduleResolution) => {
  writeFileSync(
    join(app, 'main.ts'),
    `
    import { createFitter, fit, planeAt, readPoints, type FitResult } from 'hyperplanes';
    ${subpaths.map(({ name }, i) => `export * as entry${i} from '${name}';`).join('\n')}
    const result: FitResult = await fit({ positions: new Float32Array(9), dim: 3 }, { window: 0.1 });
    const known = await fit({ ...(await readPoints(new Blob())), dim: 3 });
    export const sum: number = known.hyperplanes[0].area + known.edges[0].length;
    // @ts-expect-error: only a 3D result is known to have slopes.
    export const slope: number = (await fit([[0, 0]])).hyperplanes[0].slope;
    (await createFitter()).dispose();
    export const area: number | undefined = planeAt(result, [0, 0, 0])?.area;
    ${moduleResolution === 'Bundler' ? POTREE_CONSUMER : ''}
    // @ts-expect-error: the types are real, not \`any\`.
    await fit([[0, 0]], { method: 'guess' });
  `,
  );
  copyFileSync(new URL('../release/program.ts', import.meta.url), join(app, 'released.ts'));
  const compilerOptions = {
    module,
    moduleResolution,
    target: 'ES2022',
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
  };
  writeFileSync(
    join(app, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, files: ['main.ts', 'released.ts'] }),
  );
  expect(
    await run(process.execPath, [join(root, 'node_modules', 'typescript', 'bin', 'tsc')]),
  ).toBe('');
});
