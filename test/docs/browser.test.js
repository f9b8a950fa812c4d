// The manual's browser examples, in Chromium, against the built package.
/* global load */
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { format2 } from '../../examples/potree/format-2.mjs';
import { villageOctree } from '../../examples/potree/octree.js';
import { dist, useLibraryPage } from '../browser/library-page.js';
import { root } from '../browser/support.js';
import { blocksFor } from './pages.js';

const library = useLibraryPage();

beforeAll(() => {
  copyFileSync(new URL('prelude.js', import.meta.url), join(library.folder, 'prelude.js'));
  copyFileSync(join(dist, 'fit-worker.js'), join(library.folder, 'fit-worker.js'));
  copyFileSync(
    join(root, 'node_modules/potree-core/dist/index.js'),
    join(library.folder, 'potree-core.js'),
  );
  for (const [name, bytes] of format2(villageOctree()))
    writeFileSync(join(library.folder, name), bytes);
});

test.for(blocksFor('browser'))('%s runs in a page', async ([, code]) => {
  expect(
    await library.page.evaluate(async (code) => (await load('/prelude.js')).run(code), code),
  ).toBe(7);
});
