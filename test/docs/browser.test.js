// The manual's browser examples, in Chromium, against the built package.
/* global load */
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { dist, useLibraryPage } from '../browser/library-page.js';
import { blocksFor } from './pages.js';

const library = useLibraryPage();

beforeAll(() => {
  copyFileSync(new URL('prelude.js', import.meta.url), join(library.folder, 'prelude.js'));
  copyFileSync(join(dist, 'fit-worker.js'), join(library.folder, 'fit-worker.js'));
});

test.for(blocksFor('browser'))('%s runs in a page', async ([, code]) => {
  expect(
    await library.page.evaluate(async (code) => (await load('/prelude.js')).run(code), code),
  ).toBe(7);
});
