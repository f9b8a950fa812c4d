import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { buildViewer } from '../../scripts/build-viewer.mjs';
import { serveViewer } from '../../src/cli/view-server.js';
import { planeColor, readResult } from '../../src/io/index.js';
import { readPoints } from '../../src/io/read/index.js';
import { Random } from '../../src/math/random.js';
import { ply, textRows } from '../io/read/files.js';
import { launch, openPage, root, serve } from './support.js';

const LAZ = join(root, '../shared/data/formats/autzen_trim.laz');
const UTM = [512_000, 5_403_000, 250];

/** A floor of 8 by 6, and apart from it a roof of 4 by 5 that falls to the south at 36.9°. */
function shed(origin = [0, 0, 0]) {
  const random = new Random(1);
  const rows = Array.from({ length: 9000 }, (_, i) => {
    const [u, v, noise] = [random.uniform(), random.uniform(), 0.003 * random.gaussian()];
    const point = i % 3 ? [8 * u, 6 * v, noise] : [2 + 4 * u, 6 + 4 * v, 1 + 3 * v + noise];
    return point.map((value, k) => value + origin[k]);
  });
  return { rows, bytes: ply('binary_little_endian', { x: 'f8', y: 'f8', z: 'f8' }, rows) };
}

const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-viewer-'));
const site = join(folder, 'site');
let browser, server;

beforeAll(async () => {
  await buildViewer(site);
  // Under a prefix, so that an absolute URL would fail.
  [browser, server] = await Promise.all([launch(), serve({ '/some/where/': site })]);
});
afterAll(async () => {
  await Promise.all([browser?.close(), server?.close()]);
  rmSync(folder, { recursive: true });
});

async function visit({ url = `${server.url}some/where/`, using = browser } = {}) {
  const { page, problems } = await openPage(using, url, { viewport: { width: 900, height: 700 } });
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  return page;
}

const idle = (page) => page.locator('#task').waitFor({ state: 'hidden' });
const column = (page, k) => page.locator(`tbody td:nth-child(${k})`).allTextContents();
const selection = (page) => page.locator('tr[aria-selected=true] td:first-child').allTextContents();

async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(
        new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name),
      );
      return transfer;
    },
    [name, Buffer.from(bytes).toString('base64')],
  );
  for (const type of ['dragover', 'drop']) await page.dispatchEvent('main', type, { dataTransfer });
  await idle(page);
}

async function download(page, format) {
  await page.click('#download');
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.click(`#download-menu [value=${format}]`),
  ]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

/** How many pixels of the picture have a plane's colour, lit or shaded, and their middle. */
async function seen(page, label) {
  const png = (await page.locator('canvas').screenshot()).toString('base64');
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

test('a dropped PLY file in map coordinates is fitted, measured by a click, and downloaded', async () => {
  const page = await visit();
  const { rows, bytes } = shed(UTM);
  await drop(page, 'shed.ply', bytes);
  expect(await page.textContent('#found')).toBe('2 planes');

  const [floor, roof] = [await seen(page, 0), await seen(page, 1)];
  expect(Math.min(floor.count, roof.count)).toBeGreaterThan(5000);
  expect(roof.y).toBeLessThan(floor.y);
  await page.click('canvas', { position: roof });
  expect(await selection(page)).toEqual(['1']);
  const [area, slope, bearing] = await page.locator('#figures dd').allTextContents();
  expect(Number(area) / 20).toBeCloseTo(1, 1);
  expect([slope, bearing]).toEqual(['36.9°', '180° S']);
  expect((await seen(page, 0)).count).toBeLessThan(floor.count / 20);
  await page.click('tbody tr:first-child');
  expect((await seen(page, 0)).count).toBeGreaterThan(floor.count / 2);
  expect((await seen(page, 1)).count).toBeLessThan(roof.count / 20);
  await page.click('canvas', { position: { x: 5, y: 5 } });
  expect(await selection(page)).toEqual([]);

  const labelled = await download(page, 'ply');
  expect(labelled.name).toBe('shed.labelled.ply');
  const points = await readPoints(labelled.bytes);
  expect([...points.positions]).toEqual(rows.flat());
  expect(points.labels.filter((label, i) => label === (i % 3 ? 0 : 1)).length).toBeGreaterThan(
    0.98 * rows.length,
  );
  expect((await readResult((await download(page, 'json')).bytes)).labels).toEqual(points.labels);
  expect(
    String((await download(page, 'planes')).bytes)
      .trim()
      .split('\n'),
  ).toHaveLength(3);
  expect(String((await download(page, 'obj')).bytes)).toContain('plane_1_patch_0');

  // In f32 these northings would snap to half metres, and the picture would fall into stripes.
  await drop(page, 'local.ply', shed().bytes);
  expect((await seen(page, 1)).count / roof.count).toBeCloseTo(1, 2);
});

test.skipIf(!existsSync(LAZ))('a dropped LAZ file comes back as labelled LAS', async () => {
  const page = await visit();
  await drop(page, 'autzen.laz', readFileSync(LAZ));
  const [source, copy] = [
    await readPoints(readFileSync(LAZ)),
    await readPoints((await download(page, 'las')).bytes),
  ];
  expect(Buffer.from(copy.positions.buffer).equals(Buffer.from(source.positions.buffer))).toBe(
    true,
  );
  expect((await column(page, 2))[0]).toBe(
    copy.labels.filter((label) => label === 0).length.toLocaleString('en-US'),
  );
});

test('a fit shows progress and can be cancelled, and a refit takes the settings', async () => {
  const page = await visit();
  // Pressed from inside the page at the fit's first report, so that the fit cannot win a race.
  await page.evaluate(() =>
    new MutationObserver((_, observer) => {
      if (!/%$/.test(document.getElementById('stage').textContent)) return;
      observer.disconnect();
      document.getElementById('cancel').click();
    }).observe(document.getElementById('stage'), { childList: true }),
  );
  await page.click('#samples [value=cube]');
  await idle(page);
  expect(await page.textContent('#found')).toBe('Not fitted yet');
  expect([await page.isVisible('#error'), await page.isEnabled('#download')]).toEqual([
    false,
    false,
  ]);

  await page.selectOption('#backend', 'webgpu');
  await page.selectOption('#keep', 'level');
  await page.click('#fit-form button');
  await idle(page);
  expect(await column(page, 4)).toEqual(['0.0°', '0.0°']);
  expect(await page.textContent('#ran')).toMatch(/\d m?s on WebGPU \(.*swiftshader/i);
});

test('a bad file gives its error as text, and the cloud on show stays', async () => {
  const page = await visit();
  const name = '<img src=x>.ply',
    { bytes } = shed();
  await drop(page, name, bytes.subarray(0, 5000));
  expect(await page.innerText('[role=alert]')).toMatch(/<img src=x>\.ply.*cut short/s);
  await drop(page, name, bytes);
  expect([await page.textContent('#name'), await page.isVisible('#error')]).toEqual([name, false]);
  await drop(page, 'table.csv', 'x,y,z\n1,2,3\n4,<img src=y>,6\n7,8,9\n');
  expect(await page.innerText('[role=alert]')).toMatch(/line 3.*<img src=y>/s);
  expect(await page.locator('img:not([src="icon.svg"])').count()).toBe(0);
  expect((await readResult((await download(page, 'json')).bytes)).hyperplanes).toHaveLength(2);
});

test('the keyboard alone opens a 2D sample, moves the picture, sorts, selects and downloads', async () => {
  const page = await visit();
  async function tabTo(selector, key = 'Tab') {
    for (
      let presses = 0;
      !(await page.evaluate((selector) => document.activeElement.matches(selector), selector));
      presses++
    ) {
      expect(presses, `presses to reach ${selector}`).toBeLessThan(20);
      await page.keyboard.press(key);
    }
  }
  await tabTo('#samples [value=lines]');
  await page.keyboard.press('Enter');
  await idle(page);

  await tabTo('canvas');
  const home = await seen(page, 1);
  await page.keyboard.press('ArrowLeft');
  expect((await seen(page, 1)).x - home.x).toBeGreaterThan(30);
  await page.keyboard.press('Home');
  expect((await seen(page, 1)).x).toBeCloseTo(home.x, 0);

  await tabTo('th:nth-child(4) button');
  const angles = async () => (await column(page, 4)).map(parseFloat);
  const rising = (await angles()).sort((a, b) => a - b);
  expect(rising.length).toBeGreaterThan(2);
  await page.keyboard.press('Enter');
  expect(await angles()).toEqual(rising.toReversed());
  await page.keyboard.press('Enter');
  expect(await angles()).toEqual(rising);

  await tabTo('tbody tr');
  for (const key of ['Home', 'ArrowDown']) await page.keyboard.press(key);
  const [, second] = await column(page, 1);
  expect([await selection(page), await page.textContent('#details-title')]).toEqual([
    [second],
    `Line ${second}`,
  ]);
  await page.keyboard.press('Escape');
  expect(await selection(page)).toEqual([]);

  await tabTo('#download', 'Shift+Tab');
  await page.keyboard.press('Enter');
  await tabTo('[value=svg]');
  const [plot] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
  expect(readFileSync(await plot.path(), 'utf8')).toContain('</svg>');
});

test('points above 3D are fitted, with a word on the picture, and other columns can be picked', async () => {
  const page = await visit();
  const random = new Random(2);
  const rows = Array.from({ length: 600 }, () => [
    0.002 * random.gaussian(),
    random.uniform(),
    random.uniform(),
    random.uniform(),
  ]);
  await drop(page, 'four.csv', `x1,x2,x3,x4\n${textRows(rows, ',')}`);
  expect(await page.textContent('#found')).toBe('1 hyperplane');
  expect(await page.textContent('#notes')).toMatch(/4 dimensions.*first three/);
  await page.click('#settings summary');
  await page.fill('#columns', 'x1, x4');
  await page.keyboard.press('Enter');
  await idle(page);
  expect(await page.textContent('#found')).toBe('1 line');
});

test("without WebGPU it says so, and fits and draws the command's file all the same", async () => {
  const file = join(folder, 'my shed.ply');
  writeFileSync(file, shed().bytes);
  const [plain, own] = await Promise.all([launch({ webgpu: false }), serveViewer(site, 0, file)]);
  onTestFinished(() => Promise.all([plain.close(), own.close()]));
  const page = await visit({ using: plain, url: `http://127.0.0.1:${own.address().port}/` });
  await idle(page);
  expect(await page.textContent('#name')).toBe('my shed.ply');
  expect(await page.innerText('.summary')).toMatch(
    /2 planes.*s on the CPU.*WebGPU.*so fits run on the CPU/s,
  );
  expect((await seen(page, 0)).count).toBeGreaterThan(5000);
});
