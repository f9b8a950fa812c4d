// Our files, as GDAL and Assimp read them.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { cross } from '../../../src/geometry/plane-frame.js';
import { listFaces, writeResult } from '../../../src/io/node/index.js';
import { addScaled, dot, norm } from '../../../src/manifold/vector.js';
import { fit } from '../../../src/node.js';
import { generateScene } from '../../../src/scenes/index.js';
import { cornersOf, gap, hipRoof, resultFor } from '../../geometry/buildings.js';

const folder = mkdtempSync(join(tmpdir(), 'hyperplanes-'));
afterAll(() => rmSync(folder, { recursive: true }));
const run = (program, ...args) => execFileSync(program, args, { cwd: folder, encoding: 'utf8' });
/** No name asks for the tables of faces and edges, so their format is given. */
const write = (name, result, options) =>
  writeResult(join(folder, name), result, {
    format: /(faces|edges)\.csv$/.exec(name)?.[1],
    ...options,
  });
const sum = (values) => values.reduce((total, value) => total + value, 0);

const at = [500_000, 5_400_000, 200];
const metre = { name: 'metre', metres: 1 };
const roof = await resultFor(hipRoof, { at, crs: { epsg: 25832, planUnit: metre } });
const faces = listFaces(roof);
const [area, planArea] = ['area', 'planArea'].map((name) => sum(faces.map((face) => face[name])));

const features = (name, ...args) =>
  JSON.parse(run('ogr2ogr', '-f', 'GeoJSON', '/vsistdout/', name, ...args)).features;
const query = (name, sql) =>
  features(name, '-dialect', 'sqlite', '-sql', sql).map(({ properties }) => properties);

/** Through Assimp, whose numbers are f32. */
function triangles(name) {
  run('assimp', 'export', name, `${name}.stl`, '-ptv');
  return readFileSync(join(folder, `${name}.stl`), 'utf8')
    .split('endfacet')
    .map((facet) =>
      [...facet.matchAll(/vertex (.+)/g)].map(([, text]) => text.trim().split(' ').map(Number)),
    )
    .filter(({ length }) => length === 3);
}
const areaOf = ([a, b, c]) => norm(cross(addScaled(b, a, -1), addScaled(c, a, -1))) / 2;

test.each(['faces.geojson', 'faces.csv'])(
  'GDAL finds valid polygons in %s, of the right area and place',
  async (name) => {
    await write(name, roof);
    const shape = name.endsWith('csv') ? 'GEOMETRY' : 'geometry';
    const rows = query(
      name,
      `select ST_IsValid(${shape}) valid, ST_Area(${shape}) plan, ST_MaxZ(${shape}) top, ST_NumInteriorRing(${shape}) holes, 1 * slope pitch from faces`,
    );
    expect(rows).toEqual(
      faces.map((face) => ({
        valid: 1,
        plan: expect.closeTo(face.planArea, 5),
        top: expect.closeTo(203, 1),
        holes: roof.hyperplanes[face.plane].patches[0].holes.length,
        pitch: expect.closeTo(36.87, 2),
      })),
    );
    expect(sum(rows.map(({ holes }) => holes))).toBe(1);
    expect(Math.abs(planArea / 92 - 1)).toBeLessThan(0.02);
  },
);

test('GDAL puts GeoJSON on the globe by its code or its WKT, and leaves local coordinates local', async () => {
  const wkt = run('gdalsrsinfo', '--single-line', '-o', 'wkt1', 'EPSG:25832').trim();
  for (const crs of [roof.crs, { epsg: 25832, verticalEpsg: 7837 }, { wkt }]) {
    await write('placed.geojson', { ...roof, crs });
    const [{ geometry }] = features('placed.geojson', '-t_srs', 'EPSG:4258');
    expect(geometry.coordinates[0][0].slice(0, 2)).toEqual([
      expect.closeTo(9, 3),
      expect.closeTo(48.753, 3),
    ]);
  }
  await write('local.geojson', { ...roof, crs: undefined });
  expect(run('ogrinfo', '-so', '-al', 'local.geojson')).toMatch(/ENGCRS\["Local coordinates"/);
});

test.each(['edges.geojson', 'edges.csv'])('GDAL finds the edges in %s', async (name) => {
  await write(name, roof);
  const read = features(name);
  expect(read.map(({ properties }) => properties.kind)).toEqual(Array(5).fill('ridge'));
  read.forEach(({ geometry }, k) =>
    expect(gap(...geometry.coordinates)).toBeCloseTo(roof.edges[k].length, 5),
  );
});

test('GDAL finds the layers of a DXF', async () => {
  await write('roof.dxf', roof);
  const layers = query(
    'roof.dxf',
    'select Layer, count(*) n, sum(ST_Area(geometry)) plan, min(ST_MinY(geometry)) south, max(ST_MaxZ(geometry)) top from entities group by Layer',
  );
  const place = { south: expect.closeTo(at[1], 0), top: expect.closeTo(203, 1) };
  expect(layers).toMatchObject([
    { Layer: 'FACES', plan: expect.closeTo(planArea, 4), ...place },
    { Layer: 'OUTLINES', n: 5, ...place },
    { Layer: 'RIDGES', n: 5, ...place },
  ]);
});

test('segments reach GeoJSON and DXF in 2D', async () => {
  const plan = await fit(generateScene('floorplan'), { backend: 'cpu' });
  const lengths = plan.hyperplanes.flatMap(({ segments }) => segments.map(({ length }) => length));
  for (const name of ['plan.geojson', 'plan.dxf']) {
    await write(name, plan);
    expect(features(name).map(({ geometry }) => gap(...geometry.coordinates))).toEqual(
      lengths.map((length) => expect.closeTo(length, 6)),
    );
  }
});

test('Assimp finds the whole area in an OBJ at map coordinates, whose header gives the origin', async () => {
  const warnings = [];
  await write('roof.obj', roof, { onWarning: (message) => warnings.push(message) });
  const mesh = triangles('roof.obj');
  expect(sum(mesh.map(areaOf))).toBeCloseTo(area, 3);
  expect(Math.min(...mesh.flat().map((vertex) => gap(vertex, [4, 4, 203])))).toBeLessThan(0.02);
  expect(readFileSync(join(folder, 'roof.obj'), 'utf8')).toContain('# origin 500000 5400000 0\n');
  expect(warnings).toEqual([expect.stringContaining('500000, 5400000, 0')]);
});

test.each(['glb', 'gltf'])(
  'Assimp finds the faces in %s, with y up and at their map position',
  async (format) => {
    await write(`roof.${format}`, roof);
    const info = run('assimp', 'info', `roof.${format}`, '--raw');
    expect(info).toMatch(/Meshes: +4\n/);
    const centre = /Center point +\((.+)\)/.exec(info)[1].split(' ').map(Number);
    expect(gap(centre, [500_006, 201.5, -5_400_004])).toBeLessThan(1);
    const local = await resultFor(hipRoof);
    await write(`local.${format}`, local);
    expect(sum(triangles(`local.${format}`).map(areaOf))).toBeCloseTo(area, 1);
  },
);

test('select keeps some faces, under their own numbers, and the edges between them', async () => {
  const select = ({ area }) => area > 30;
  await write('some.geojson', roof, { select });
  await write('some.edges.csv', roof, { select });
  expect(features('some.geojson').map(({ properties }) => properties.plane)).toEqual(
    faces.filter(select).map(({ plane }) => plane),
  );
  expect(features('some.edges.csv')).toHaveLength(1);
});

test('a cube has 12 edges, 8 corners and a closed mesh that faces outwards', async () => {
  const cube = await fit(generateScene('cube'), { backend: 'cpu' });
  expect([cube.edges.length, cornersOf(cube).size]).toEqual([12, 8]);
  await write('cube.obj', cube);
  const mesh = triangles('cube.obj');
  const sides = (step) =>
    mesh.flatMap((own) => own.map((from, k) => `${from} ${own[(k + step) % 3]}`)).sort();
  expect([mesh.length, new Set(sides(1)).size]).toEqual([12, 36]);
  expect(sides(1)).toEqual(sides(2));
  expect(sum(mesh.map(([a, b, c]) => dot(a, cross(b, c)) / 6))).toBeCloseTo(1, 2);
});

test("a name from a user's file stays one cell of text", async () => {
  await write('named.faces.csv', { ...roof, crs: { name: '=1+1,"x"\ny' } });
  expect(features('named.faces.csv')[0].properties.crs).toBe(`'=1+1,"x" y`);
});
