import { existsSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { serveExamples } from '../../examples/server.mjs';
import { SCAN } from '../../examples/potree/clouds.mjs';
import { planeColor } from '../../src/io/write/palette.js';
import { corner, rowsOf } from '../api/support.js';
import { launch, openPage } from './support.js';

let browser, server, page, problems;

beforeAll(async () => ([browser, server] = await Promise.all([launch(), serveExamples()])));
afterAll(() => Promise.all([browser?.close(), server?.close()]));

afterEach(async () => {
  const fetched = await page.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => name),
  );
  await page.close();
  expect(fetched.filter((url) => !url.startsWith(server.url))).toEqual([]);
  expect(problems).toEqual([]);
});

const outcome = () => page.locator('#status', { hasText: /^(?!Fitting)\S/ }).textContent();

async function open(name) {
  ({ page, problems } = await openPage(browser, server.url + name));
  return outcome();
}

/** How many of the screenshot's pixels are bright and have the hue of each of the house's planes. */
async function planePixels() {
  const png = (await page.screenshot()).toString('base64');
  return page.evaluate(
    async ([png, colors]) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(png), (letter) => letter.charCodeAt(0))]),
      );
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      return colors.map(([red, green, blue]) => {
        const length = Math.hypot(red, green, blue);
        let count = 0;
        for (let at = 0; at < data.length; at += 4) {
          const along = (red * data[at] + green * data[at + 1] + blue * data[at + 2]) / length;
          count +=
            along > 0.6 * length &&
            along > 0.995 * Math.hypot(data[at], data[at + 1], data[at + 2]);
        }
        return count;
      });
    },
    [png, [0, 1, 2, 3, 4, 5, 6].map(planeColor)],
  );
}

test('the plain page fits its sample and a chosen file, cancels, and explains a bad file', async () => {
  expect(await open('plain.html')).toMatch(/^7 planes/);
  const areas = await page.locator('#planes td:nth-child(4)').allTextContents();
  [192, 36.06, 36.06, 33.6, 33.6, 30, 30].forEach((area, j) =>
    expect(areas[j] / area).toBeCloseTo(1, 1),
  );
  const choose = (name, text) =>
    page
      .setInputFiles('#file', { name, mimeType: 'text/plain', buffer: Buffer.from(text) })
      .then(outcome);
  expect(await choose('corner.csv', rowsOf(corner()).join('\n'))).toMatch(/^3 planes/);
  expect(await choose('cut.ply', 'ply\nformat ascii 1.0\n')).toContain('cut.ply');
  await page.evaluate(() =>
    document.addEventListener('change', () => document.getElementById('cancel').click()),
  );
  expect(await choose('again.csv', rowsOf(corner()).join('\n'))).toBe('Cancelled.');
});

test('three.js shares its device, and colours its points from the label buffer', async () => {
  expect(await open('three.html')).toMatch(/^7 planes on webgpu/);
  const pixels = await planePixels();
  expect(Math.min(...pixels)).toBeGreaterThan(100);
  // Far more than the ground's outline alone would give.
  expect(pixels[0]).toBeGreaterThan(4000);
});

test('deck.gl colours the planes, and gives the area and slope of the roof under the pointer', async () => {
  expect(await open('deck.html')).toMatch(/^7 planes/);
  expect((await planePixels()).filter((count) => count > 2000).length).toBeGreaterThanOrEqual(4);
  await page.mouse.move(450, 215);
  expect(await page.locator('.deck-tooltip', { hasText: 'Plane' }).textContent()).toMatch(
    /3[56]\.\d m², slope 34°, dips to 180°/,
  );
});

async function faceAt(x, y) {
  await page.mouse.click(x, y);
  return page.textContent('#face');
}

test('the Potree page colours a house, gives the face that is clicked, and fits another', async () => {
  expect(await open('potree.html?cloud=village')).toMatch(/^7 planes/);
  const seen = async () => (await planePixels()).filter((count) => count > 1500).length;
  await expect.poll(seen, { timeout: 60_000 }).toBeGreaterThanOrEqual(4);
  const southRoof = /3[4-7]\.\d m², slope 34°, dips to 180°/;
  expect(await faceAt(450, 285)).toMatch(southRoof);
  expect(await faceAt(560, 135)).toBe('No face there.');
  await page.mouse.dblclick(560, 135);
  await outcome();
  expect(await faceAt(450, 285)).toBe('No face there.');
});

test.skipIf(!existsSync(SCAN))("the Potree page gives a barn's roof in a real scan", async () => {
  expect(await open('potree.html')).toMatch(/^[1-9]\d* planes.*sigeom/);
  expect(await faceAt(420, 290)).toMatch(/: [34]\d\d\.\d m², slope (19|20|21)°, dips to 1[56]\d°/);
});
