// An app with no Vite configuration, and the package's files in its node_modules as npm would unpack them.
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, createLogger, createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launch, openPage, root, serve } from './support.js';

const LAZ = join(root, '../shared/data/formats/simple.laz');

const MAIN = `
  import { fit, HyperplanesError, readPoints } from 'hyperplanes';
  import { PatchesHelper } from 'hyperplanes/three';
  import { createWorkerFitter } from 'hyperplanes/worker';
  import { house } from './house.js';

  globalThis.app = {
    core: async () => new PatchesHelper(await fit(house(20))).children.length,
    async worker() {
      const fitter = await createWorkerFitter();
      const typed = await fitter.fit([]).catch((error) => error instanceof HyperplanesError);
      return { planes: (await fitter.fit(house(20))).hyperplanes.length, typed };
    },
    read: async (bytes) => (await readPoints(Uint8Array.from(bytes))).positions.length / 3,
  };
`;

const app = realpathSync(mkdtempSync(join(tmpdir(), 'hyperplanes-vite-')));
let browser;

beforeAll(async () => {
  const { files } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const name of [...files, 'package.json'])
    cpSync(join(root, name), join(app, 'node_modules/hyperplanes', name), { recursive: true });
  symlinkSync(join(root, 'node_modules/three'), join(app, 'node_modules/three'), 'junction');
  cpSync(join(root, 'examples/house.js'), join(app, 'house.js'));
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
  writeFileSync(
    join(app, 'index.html'),
    '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/main.js"></script>',
  );
  writeFileSync(join(app, 'main.js'), MAIN);
  browser = await launch();
});

afterAll(async () => {
  await browser?.close();
  rmSync(app, { recursive: true, force: true });
});

const MODES = {
  async build(config) {
    await build(config);
    return serve(join(app, 'dist'));
  },
  async dev(config) {
    const server = await (
      await createServer({ ...config, server: { host: '127.0.0.1', port: 0 } })
    ).listen();
    return { url: server.resolvedUrls.local[0], close: () => server.close() };
  },
};

describe.each(Object.keys(MODES))('vite %s', (mode) => {
  const complaints = [];
  let server, page, problems;

  beforeAll(async () => {
    const complain = (message) => complaints.push(message);
    server = await MODES[mode]({
      root: app,
      customLogger: {
        ...createLogger('silent'),
        warn: complain,
        warnOnce: complain,
        error: complain,
      },
    });
    ({ page, problems } = await openPage(browser, server.url));
    await page.waitForFunction('globalThis.app');
  });

  afterAll(async () => {
    await page?.close();
    await server?.close();
  });

  test('fits in the page and in the worker, with no warning', async () => {
    expect(await page.evaluate('app.core()')).toBe(7);
    expect(await page.evaluate('app.worker()')).toEqual({ planes: 7, typed: true });
    expect([...complaints, ...problems]).toEqual([]);
  });

  test.skipIf(!existsSync(LAZ))('reads a LAZ file (needs ../shared)', async () => {
    expect(await page.evaluate((bytes) => globalThis.app.read(bytes), [...readFileSync(LAZ)])).toBe(
      1065,
    );
  });
});
