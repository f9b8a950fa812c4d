// Builds PTX, grids and meshes.
import { join, records, textRows } from './files.js';

/** One scan. `matrix` has the translation in its last row. */
export function ptx(rows, matrix = ['1 0 0 0', '0 1 0 0', '0 0 1 0', '0 0 0 1']) {
  const header = [rows.length, 1, '0 0 0', '1 0 0', '0 1 0', '0 0 1', ...matrix];
  return `${header.join('\n')}\n${textRows(rows.map((row) => row.toSpliced(3, 0, 0.5)))}`;
}

export const asciiGrid = (heights) =>
  `ncols ${heights[0].length}\nnrows ${heights.length}\nxllcorner 100\nyllcorner 200.5\n` +
  `cellsize 2\nNODATA_value -1\n${textRows(heights)}`;

export const obj = (vertices, faces) =>
  textRows([
    ['o', 'thing'],
    ...vertices.map((vertex) => ['v', ...vertex]),
    ['vn', 0, 0, 1],
    ...faces.map((face) => ['f', ...face.map((index) => `${index + 1}//1`)]),
  ]);

export function stl(vertices, faces, binary = false) {
  const corners = faces.map((face) => face.map((index) => vertices[index]));
  if (binary) {
    const facets = corners.map((facet) => [0, 0, 0, ...facet.flat(), 0]);
    const body = records([...new Array(12).fill('f4'), 'u2'], facets);
    return join('solid'.padEnd(80), records(['u4'], [[faces.length]]), body);
  }
  const facets = corners.map(
    (facet) =>
      `facet normal 0 0 0\n outer loop\n${textRows(facet.map((corner) => ['  vertex', ...corner]))} endloop\nendfacet\n`,
  );
  return join(`solid a\n${facets.join('')}endsolid a\n`);
}
