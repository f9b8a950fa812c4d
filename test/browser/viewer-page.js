// The built viewer in a browser, and what its tests do on the page.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { buildViewer } from '../../scripts/build-viewer.mjs';
import { planeColor } from '../../src/io/index.js';
import { launch, openPage, serve } from './support.js';

/** The browser has no WebGPU, since with it Chromium draws far more slowly in software. */
export function useViewer() {
  const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-viewer-'));
  const site = join(folder, 'site');
  let browser, server;

  beforeAll(async () => {
    await buildViewer(site);
    // Under a prefix, so that an absolute URL would fail.
    [browser, server] = await Promise.all([
      launch({ webgpu: false }),
      serve({ '/some/where/': site }),
    ]);
  });
  afterAll(async () => {
    await Promise.all([browser?.close(), server?.close()]);
    rmSync(folder, { recursive: true });
  });

  async function visit({ url = `${server.url}some/where/`, using = browser } = {}) {
    const { page, problems } = await openPage(using, url, {
      viewport: { width: 900, height: 700 },
    });
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    return page;
  }

  return { visit, folder, site };
}

export const idle = (page) => page.locator('#task').waitFor({ state: 'hidden' });
export const column = (page, k) => page.locator(`tbody td:nth-child(${k})`).allTextContents();
export const selection = (page) =>
  page.locator('tr[aria-selected=true] td:first-child').allTextContents();

export const openTab = (page, form) => page.click(`[aria-controls=${form}]`);

/** `files` holds each file's bytes under its name. */
export async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const transfer = new DataTransfer();
      for (const [name, base64] of files)
        transfer.items.add(
          new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name),
        );
      return transfer;
    },
    Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]),
  );
  for (const type of ['dragover', 'drop']) await page.dispatchEvent('main', type, { dataTransfer });
  await idle(page);
}

export async function download(page, format) {
  if (!(await page.isVisible('#download-menu'))) await page.click('#download');
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.click(`#download-menu [value=${format}]`),
  ]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

/** How many pixels of the picture have a plane's colour, lit or shaded, and their middle. */
export async function seen(page, label) {
  const png = (await page.locator('#canvas').screenshot()).toString('base64');
  return page.evaluate(
    async ([png, color]) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(png), (letter) => letter.charCodeAt(0))]),
      );
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const { data, width } = context.getImageData(0, 0, image.width, image.height);
      let [count, x, y] = [0, 0, 0];
      for (let i = 0; i < data.length / 4; i++) {
        if (
          !color.every((value, k) => data[4 * i + k] <= value + 2 && data[4 * i + k] > 0.75 * value)
        )
          continue;
        [count, x, y] = [count + 1, x + (i % width), y + Math.floor(i / width)];
      }
      return { count, x: x / count, y: y / count };
    },
    [png, planeColor(label)],
  );
}
