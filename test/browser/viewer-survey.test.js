// A surveyor's work in the viewer, from the dropped tiles to the files for a GIS.
import { expect, test } from 'vitest';
import { readResult } from '../../src/io/index.js';
import { readPoints } from '../../src/io/read/index.js';
import { Random } from '../../src/math/random.js';
import { las, LAS_OFFSET, ply, records } from '../io/read/files.js';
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

const { visit } = useViewer();
const [GROUND, BUILDING] = [2, 6];

/**
 * 48 by 24 m. In the west, a gable of two 60 m² faces that fall north and south at 36.9°.
 * In the east, a flat roof of 100 m², and a shed of 8 by 6 m in plan that falls east at 26.6°.
 */
function village() {
  const random = new Random(1);
  return Array.from({ length: 18_000 }, () => {
    const [x, y] = [48 * random.uniform(), 24 * random.uniform()];
    let z = 0;
    if (x > 6 && x < 18 && y > 8 && y < 16) z = 8 - 0.75 * Math.abs(y - 12);
    if (x > 30 && x < 40 && y > 12 && y < 22) z = 6;
    if (x > 32 && x < 40 && y > 2 && y < 8) z = 7 - (x - 32) / 2;
    const kind = z ? BUILDING : GROUND;
    return [LAS_OFFSET[0] + x, LAS_OFFSET[1] + y, z + 0.02 * random.gaussian(), kind];
  });
}

/** LAS in EPSG:25832, with each row's fourth value as its class. */
function tile(rows) {
  const keys = records(
    ['u2', 'u2', 'u2', 'u2'],
    [
      [1, 1, 0, 1],
      [3072, 0, 1, 25832],
    ],
  );
  const bytes = las(rows, { vlrs: [['LASF_Projection', 34735, keys]] });
  rows.forEach((row, i) => (bytes[bytes.length - 20 * (rows.length - i) + 15] = row[3]));
  return bytes;
}

/** Gives where a place in the village is on the page, while the plan shows all of it. */
async function planOf(page) {
  const { x, y, width, height } = await page.locator('#canvas').boundingBox();
  const scale = (0.82 * width) / 48;
  return (east, north) => [
    x + width / 2 + scale * (east - 24),
    y + height / 2 - scale * (north - 12),
  ];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to);
  await page.mouse.up();
}

const figures = (page) => page.locator('#figures dd').allTextContents();
const features = async (page, format) => JSON.parse((await download(page, format)).bytes).features;
const near = (value, truth) => expect(Math.abs(parseFloat(value) / truth - 1)).toBeLessThan(0.05);

test('one building is picked from two tiles, its roof is read, and its faces go to GeoJSON', async () => {
  const page = await visit();
  const rows = village();
  // The seam runs through the building.
  const half = (west) => tile(rows.filter(([x]) => x < LAS_OFFSET[0] + 10 === west));
  await drop(page, { 'west.las': half(true), 'east.las': half(false) });
  expect(await page.innerText('.summary')).toMatch(/5 planes.*18,000 points.*EPSG:25832/s);

  await page.click('#choose-area');
  const at = await planOf(page);
  await drag(page, at(4, 18), at(20, 6));
  expect(await page.textContent('#listed')).toMatch(/^2 of 5 faces · area 1\d\d\.\d m²$/);
  await page.click('#fit-area');
  await idle(page);
  expect(await page.textContent('#counts')).toMatch(/^[23],\d{3} of 18,000 points/);

  // The ground around the house goes by its class, and the area stays.
  await openTab(page, 'read-form');
  await page.getByLabel('Only class 6').click();
  await idle(page);
  await openTab(page, 'read-form');
  expect(await page.textContent('#found')).toBe('2 planes');

  const { width, height } = await page.locator('#canvas').boundingBox();
  const slopes = [-60, 60].map((step) => ({ x: width / 2, y: height / 2 + step }));
  for (const [k, bearing] of ['0° N', '180° S'].entries()) {
    await page.click('#canvas', { position: slopes[k] });
    const [area, slope, shown] = await figures(page);
    near(area, 60);
    near(slope, 36.87);
    expect([area.slice(-2), shown]).toEqual(['m²', bearing]);
  }
  expect(await page.innerText('#edges')).toMatch(/^Ridge with \d, at 106°\s+1[12]\.\d m$/);
  await expect
    .poll(() => page.locator('#dimensions text').allTextContents())
    .toContainEqual(expect.stringMatching(/^(4\.[89]|5\.[01])\d m$/));
  await page.click('#canvas', { position: slopes[0], modifiers: ['Shift'] });
  const [total, plan] = await figures(page);
  near(total, 120);
  near(plan, 96);

  const file = await download(page, 'geojson');
  const { crs, features: faces } = JSON.parse(file.bytes);
  expect([file.name, crs.properties.name]).toEqual([
    'west.faces.geojson',
    'urn:ogc:def:crs:EPSG::25832',
  ]);
  expect(faces.map(({ properties }) => Math.round(properties.dip_direction) % 360).sort()).toEqual([
    0, 180,
  ]);
  for (const { properties, geometry } of faces) {
    near(properties.area, 60);
    for (const [x, y] of geometry.coordinates[0]) {
      expect(Math.abs(x - LAS_OFFSET[0] - 12)).toBeLessThan(6.5);
      expect(Math.abs(y - LAS_OFFSET[1] - 12)).toBeLessThan(4.5);
    }
  }
  expect(await features(page, 'edges-geojson')).toMatchObject([{ properties: { kind: 'ridge' } }]);
  for (const [format, mark] of Object.entries({
    faces: 'POLYGON',
    edges: 'ridge',
    dxf: '3DFACE',
    glb: 'glTF',
  }))
    expect(String((await download(page, format)).bytes)).toContain(mark);

  await page.click('#download');
  await page.check('#with-distances');
  const [head, ...lines] = String((await download(page, 'csv')).bytes)
    .trim()
    .split(/\r?\n/);
  expect(head).toBe('x,y,z,plane,plane_distance');
  near(lines.length, (18_000 * 16 * 12) / (48 * 24));
});

test('faces are filtered, coloured and picked from the stereonet, and edits reach the downloads', async () => {
  const page = await visit();
  await drop(page, { 'village.las': tile(village()) });
  await openTab(page, 'filter-form');
  await page.fill('#bearing-from', '300');
  await page.fill('#bearing-to', '100');
  expect((await column(page, 4)).sort()).toEqual(['0°', '90°']);
  await page.fill('#size-to', '56');
  expect(await column(page, 4)).toEqual(['90°']);
  expect(await features(page, 'geojson')).toHaveLength(1);
  expect((await seen(page, 0)).count).toBeLessThan(500);
  await page.click('#unfilter');
  const ground = (await seen(page, 0)).count;
  await page.fill('#gap-from', '0.04');
  expect((await seen(page, 0)).count / ground).toBeLessThan(0.2);
  await page.click('#unfilter');

  for (const [by, legend] of Object.entries({
    slope: '90°',
    distance: '0.04 m',
    class: '6 Building',
  })) {
    await page.selectOption('#color-by', by);
    expect(await page.textContent('#legend')).toContain(legend);
  }
  expect((await seen(page, 0)).count / ground).toBeLessThan(0.01);
  await page.selectOption('#color-by', 'plane');

  // A face that dips east has its pole in the west.
  await page.click('#net-toggle');
  await page.click('#poles', { position: { x: 115 - 32, y: 115 } });
  expect((await figures(page))[2]).toBe('90° E');
  const net = await page.locator('#poles').boundingBox();
  await drag(page, [net.x + 115, net.y + 115], [net.x + 130, net.y + 115]);
  expect((await selection(page)).sort()).toEqual(['0', '1']);
  await page.click('#download');
  await page.check('#only-selected');
  expect(await features(page, 'geojson')).toHaveLength(2);

  await page.click('tbody tr:first-child');
  await page.keyboard.press('Delete');
  await idle(page);
  const { labels } = await readPoints((await download(page, 'las')).bytes);
  expect(labels.filter((label) => label >= 0).length).toBeLessThan(4500);
  expect(await features(page, 'geojson')).toHaveLength(4);

  // A polygon round the gable alone.
  await page.click('#choose-area');
  const at = await planOf(page);
  await page.click('#net-toggle');
  for (const corner of [
    [2, 5],
    [26, 5],
    [14, 23],
    [3, 19],
    [2, 5],
  ])
    await page.mouse.click(...at(...corner));
  await page.click('#select-all');
  await page.click('#merge');
  await idle(page);
  const [area, slope] = await figures(page);
  near(area, 96);
  expect(parseFloat(slope)).toBeLessThan(2);
  const merged = await readResult((await download(page, 'json')).bytes);
  expect([merged.hyperplanes.length, merged.edges]).toEqual([3, []]);

  await page.keyboard.press('Control+z');
  expect(await features(page, 'edges-geojson')).toHaveLength(1);
  await page.click('#undo');
  expect([await page.textContent('#found'), await page.isEnabled('#undo')]).toEqual([
    '5 planes',
    false,
  ]);
  await page.click('#redo');
  expect(await page.textContent('#found')).toBe('4 planes');
});

test('the keyboard draws an area, and a long table holds only the rows in sight', async () => {
  const page = await visit();
  const random = new Random(2);
  // 144 parts of one plane, then: each is a face.
  const rows = Array.from({ length: 144 * 144 }, (_, i) => [
    3 * (i % 12) + random.uniform(),
    3 * (Math.floor(i / 12) % 12) + random.uniform(),
    0.002 * random.gaussian(),
  ]);
  await drop(page, {
    'tiles.ply': ply('binary_little_endian', { x: 'f4', y: 'f4', z: 'f4' }, rows),
  });
  const count = parseInt(await page.textContent('#listed'));
  expect(count).toBeGreaterThan(100);
  await page.focus('#table');
  await page.keyboard.press('End');
  expect(await page.getAttribute('tr[aria-selected=true]', 'aria-rowindex')).toBe(
    String(count + 1),
  );
  expect(await page.locator('tbody tr').count()).toBeLessThan(45);
  const [list, row] = await Promise.all(
    ['.list', 'tr.active'].map((part) => page.locator(part).boundingBox()),
  );
  expect(row.y + row.height).toBeCloseTo(list.y + list.height, -0.5);
  await page.keyboard.press('Shift+PageUp');
  expect(await page.textContent('#details-title')).toBe('11 faces');

  for (const key of [
    'Escape',
    'a',
    ' ',
    'ArrowRight',
    'ArrowRight',
    'ArrowUp',
    'ArrowUp',
    ' ',
    'Enter',
  ])
    await page.keyboard.press(key);
  expect(await page.textContent('#listed')).toMatch(new RegExp(`^[469] of ${count} faces`));
});
