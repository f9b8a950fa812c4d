import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { serveViewer } from '../../src/cli/view-server.js';
import { readResult } from '../../src/io/index.js';
import { readPoints } from '../../src/io/read/index.js';
import { Random } from '../../src/math/random.js';
import { ply, textRows } from '../io/read/files.js';
import { launch, root } from './support.js';
import {
  column,
  download,
  drop,
  idle,
  openTab,
  seen,
  selection,
  useViewer,
} from './viewer-page.js';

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

const { visit, folder, site } = useViewer();

test('a dropped PLY file in map coordinates is fitted, measured by a click, and downloaded', async () => {
  const page = await visit();
  const { rows, bytes } = shed(UTM);
  await drop(page, { 'shed.ply': bytes });
  expect(await page.textContent('#found')).toBe('2 planes');

  const [floor, roof] = [await seen(page, 0), await seen(page, 1)];
  expect(Math.min(floor.count, roof.count)).toBeGreaterThan(5000);
  expect(roof.y).toBeLessThan(floor.y);
  await page.click('#canvas', { position: roof });
  expect(await selection(page)).toEqual(['1']);
  const [area, slope, bearing] = await page.locator('#figures dd').allTextContents();
  expect(Number(area) / 20).toBeCloseTo(1, 1);
  expect([slope, bearing]).toEqual(['36.9°', '180° S']);
  expect((await seen(page, 0)).count).toBeLessThan(floor.count / 20);
  await page.click('tbody tr:first-child');
  expect((await seen(page, 0)).count).toBeGreaterThan(floor.count / 2);
  expect((await seen(page, 1)).count).toBeLessThan(roof.count / 20);
  await page.click('#canvas', { position: { x: 5, y: 5 } });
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
  await drop(page, { 'local.ply': shed().bytes });
  expect((await seen(page, 1)).count / roof.count).toBeCloseTo(1, 2);
});

test.skipIf(!existsSync(LAZ))('a dropped LAZ file comes back as labelled LAS', async () => {
  const page = await visit();
  await drop(page, { 'autzen.laz': readFileSync(LAZ) });
  const [source, copy] = [
    await readPoints(readFileSync(LAZ)),
    await readPoints((await download(page, 'las')).bytes),
  ];
  expect(Buffer.from(copy.positions.buffer).equals(Buffer.from(source.positions.buffer))).toBe(
    true,
  );
  expect(await page.textContent('#found')).toBe(
    `${(new Set(copy.labels).add(-1).size - 1).toLocaleString('en-US')} planes`,
  );
  expect(await page.textContent('#listed')).toMatch(/ ft²$/);
});

test('a fit shows progress and can be cancelled, and a refit takes the settings', async () => {
  const withWebGpu = await launch();
  onTestFinished(() => withWebGpu.close());
  const page = await visit({ using: withWebGpu });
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
  expect(await column(page, 3)).toEqual(['0.0°', '0.0°']);
  expect(await page.textContent('#ran')).toMatch(/\d m?s on WebGPU \(.*swiftshader/i);
});

test('a bad file gives its error as text, and the cloud on show stays', async () => {
  const page = await visit();
  const name = '<img src=x>.ply',
    { bytes } = shed();
  await drop(page, { [name]: bytes.subarray(0, 5000) });
  expect(await page.innerText('[role=alert]')).toMatch(/<img src=x>\.ply.*cut short/s);
  await drop(page, { [name]: bytes });
  expect([await page.textContent('#name'), await page.isVisible('#error')]).toEqual([name, false]);
  await drop(page, { 'table.csv': 'x,y,z\n1,2,3\n4,<img src=y>,6\n7,8,9\n' });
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

  await tabTo('#canvas');
  const home = await seen(page, 1);
  await page.keyboard.press('ArrowLeft');
  expect((await seen(page, 1)).x - home.x).toBeGreaterThan(30);
  await page.keyboard.press('Home');
  expect((await seen(page, 1)).x).toBeCloseTo(home.x, 0);

  await tabTo('th:nth-child(3) button');
  const angles = async () => (await column(page, 3)).map(parseFloat);
  const rising = (await angles()).sort((a, b) => a - b);
  expect(rising.length).toBeGreaterThan(2);
  await page.keyboard.press('Enter');
  expect(await angles()).toEqual(rising.toReversed());
  await page.keyboard.press('Enter');
  expect(await angles()).toEqual(rising);

  await tabTo('#table', 'Shift+Tab');
  for (const key of ['Home', 'ArrowDown']) await page.keyboard.press(key);
  const [, second] = await column(page, 1);
  expect([await selection(page), await page.textContent('#details-title')]).toEqual([
    [second],
    `Segment ${second}`,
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
  await drop(page, { 'four.csv': `x1,x2,x3,x4\n${textRows(rows, ',')}` });
  expect(await page.textContent('#found')).toBe('1 hyperplane');
  expect(await page.textContent('#notes')).toMatch(/4 dimensions.*first three/);
  await openTab(page, 'read-form');
  await page.fill('#columns', 'x1, x4');
  await page.keyboard.press('Enter');
  await idle(page);
  expect(await page.textContent('#found')).toBe('1 line');
});

test('messages name the controls, and what they propose takes one click', async () => {
  const page = await visit();
  const random = new Random(3);
  const walls = Array.from({ length: 800 }, (_, i) => {
    const [along, noise] = [4 * random.uniform(), 0.004 * random.gaussian()];
    return i % 2 ? [along, noise, 1.2] : [noise, along, 1.2];
  });
  await drop(page, { 'walls.csv': `x,y,z\n${textRows(walls, ',')}` });
  expect(await page.textContent('#notes')).toMatch(/Every z is 1.2.*set Columns to x,y/);
  await page.click('#notes button:text("Columns")');
  expect(await page.evaluate(() => document.activeElement.id)).toBe('columns');
  await page.click('#offers button:text("Find its lines")');
  await idle(page);
  expect([await page.textContent('#found'), await page.inputValue('#columns')]).toEqual([
    '2 lines',
    'x, y',
  ]);
  await openTab(page, 'fit-form');
  await page.fill('#window', '0');
  await page.keyboard.press('Enter');
  await idle(page);
  expect(await page.textContent('#error-text')).toMatch(/^“Slab width” must be/);

  const heights = Array.from({ length: 40 }, (_, y) =>
    Array.from({ length: 40 }, (_, x) =>
      (100 + x + 0.01 * random.gaussian() + y / 1000).toFixed(3),
    ),
  );
  await drop(page, { 'heights.txt': textRows(heights) });
  expect(await page.textContent('#error-text')).toContain('set “Format” to Height grid');
  await page.selectOption('#retry-format', 'grid');
  await page.click('#retry button');
  await idle(page);
  expect(await column(page, 3)).toEqual(['45.0°']);
});

test('the Up control changes slopes, filters and downloads', async () => {
  const page = await visit();
  await drop(page, { 'phone.xyz': textRows(shed().rows.map(([x, y, z]) => [x, z, -y])) });
  expect(await column(page, 3)).toEqual(['90.0°', '53.1°']);
  expect(await page.textContent('#notes')).toContain('set Up to +y or −y');
  await openTab(page, 'filter-form');
  await page.fill('#slope-to', '45');
  expect(await column(page, 3)).toEqual([]);
  await page.click('#offers button:text("+y as up")');
  expect([await column(page, 3), await column(page, 4)]).toEqual([
    ['0.0°', '36.9°'],
    ['–', '180°'],
  ]);
  expect(await page.textContent('#notes')).not.toContain('z as up');
  const { features } = JSON.parse((await download(page, 'geojson')).bytes);
  expect(features.map(({ properties }) => Math.round(properties.slope))).toEqual([0, 37]);
});

test("without WebGPU it says so, and fits and draws the command's files all the same", async () => {
  const files = ['my shed.xyz', 'the rest.xyz'].map((name) => join(folder, name));
  const { rows } = shed();
  files.forEach((file, k) =>
    writeFileSync(file, textRows(rows.filter((row) => row[0] > 4 === !k))),
  );
  const own = await serveViewer(site, 0, ...files);
  onTestFinished(() => own.close());
  const page = await visit({ url: `http://127.0.0.1:${own.address().port}/` });
  await idle(page);
  expect(await page.textContent('#name')).toBe('my shed.xyz and 1 more');
  expect(await page.innerText('.summary')).toMatch(
    /2 planes.*9,000 points.*s on the CPU.*WebGPU.*so fits run on the CPU/s,
  );
  expect((await seen(page, 0)).count).toBeGreaterThan(5000);
});
