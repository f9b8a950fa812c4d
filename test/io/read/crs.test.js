import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { las, records, surveyRows } from './files.js';
import { noPublicFiles, publicFile, read } from './helpers.js';

const ROWS = surveyRows(3);
const METRE = { name: 'metre', metres: 1 };
const FOOT = { name: 'foot', metres: 0.3048 };
const US_FOOT = { name: 'US survey foot', metres: 1200 / 3937 };

const geoKeys = (keys) => [
  'LASF_Projection',
  34735,
  records(
    ['u2', 'u2', 'u2', 'u2'],
    [[1, 1, 0, 0], ...Object.entries(keys).map(([key, value]) => [key, 0, 1, value])],
  ),
];
const wktRecord = (wkt) => ['LASF_Projection', 2112, `${wkt}\0`];

test.each([
  [
    { 3072: 26915, 3076: 9001, 4099: 9003 },
    { epsg: 26915, planUnit: METRE, heightUnit: US_FOOT },
  ],
  [
    { 3072: 2263, 4096: 6360 },
    { epsg: 2263, verticalEpsg: 6360, planUnit: US_FOOT, heightUnit: US_FOOT },
  ],
  [{ 3072: 6557 }, { epsg: 6557, planUnit: FOOT }],
  [{ 3072: 6558 }, { epsg: 6558, planUnit: METRE }],
  [{ 3072: 27291 }, { epsg: 27291 }],
  [{ 2048: 4269, 1024: 1, 3072: 32767, 3076: 9002 }, { planUnit: FOOT }],
  [{ 1024: 2, 2048: 4326, 4096: 5030 }, { epsg: 4326 }],
  [{}, undefined],
])('GeoTIFF keys %j', async (keys, crs) => {
  const points = await read(las(ROWS, { vlrs: [geoKeys(keys)] }));
  expect(points.crs).toEqual(crs);
  expect([...points.positions]).toEqual(ROWS.flat());
});

test('WKT 2 in an extended record', async () => {
  const wkt = `COMPOUNDCRS["Both",PROJCRS["Plan",BASEGEOGCRS["G",ELLIPSOID["E",1,2,LENGTHUNIT["metre",1]],ID["EPSG",4269]],
    AXIS["(X)",east,LENGTHUNIT["ft",0.3048]],ID["EPSG",2992]],VERTCRS["Up",AXIS["H",up],LENGTHUNIT["m",1],ID["EPSG",5703]]]`;
  expect((await read(las(ROWS, { minor: 4, evlrs: [wktRecord(wkt)] }))).crs).toEqual({
    name: 'Both',
    epsg: 2992,
    verticalEpsg: 5703,
    wkt,
    planUnit: FOOT,
    heightUnit: METRE,
  });
});

test('the header says which record rules, and other columns have no system', async () => {
  const vlrs = [geoKeys({ 3072: 2263 }), wktRecord('PROJCS["P",AUTHORITY["EPSG","25832"]]')];
  const bytes = las(ROWS, { minor: 4, vlrs });
  expect((await read(bytes)).crs).toEqual({ epsg: 2263, planUnit: US_FOOT });
  expect((await read(bytes.fill(16, 6, 7))).crs.epsg).toBe(25832);
  expect((await read(bytes, { columns: ['x', 'intensity'] })).crs).toBeUndefined();
});

test.skipIf(noPublicFiles).each([
  ['1.2_3.las', { epsg: 26915, planUnit: METRE }],
  ['1.2-with-color.copc.laz', { epsg: 2991, planUnit: METRE, heightUnit: US_FOOT }],
  ['autzen_trim.laz', { planUnit: FOOT }],
  ['test1_4.las', { epsg: 2903, planUnit: US_FOOT, heightUnit: US_FOOT }],
])('%s', async (name, crs) => {
  expect((await read(readFileSync(publicFile(name)))).crs).toMatchObject(crs);
});
