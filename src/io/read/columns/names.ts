// What people and programs call their columns.

/** Lower case, without a unit or punctuation: `Easting (m)` gives `easting`, and `Normal_X` gives `normalx`. */
export function plainName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .trim()
    .replace(/\[(\d+)\]$/, '$1')
    .replace(/(?<=.)(\(.*\)|\[.*\]|[ _/](in )?([mckuµμn]?m|ft|feet|deg|px|met(er|re)s))$/, '')
    .replace(/[^\p{L}\d]/gu, '');
}

const PLACE = 'pos|position|coord|coordinates?';
const axis = (letter: string, index: number): RegExp =>
  new RegExp(
    `^((${PLACE}|p|pt|points?|cartesian|utm)${letter}|${letter}(${PLACE})|points${index})$`,
  );

/** For each axis, its names from the surest to the least sure. */
const AXES: RegExp[][] = [
  [/^x$/, axis('x', 0), /^(eastings?|east|rechtswert)$/, /^(lon|long|lng|longitude)$/],
  [/^y$/, axis('y', 1), /^(northings?|north|hochwert)$/, /^(lat|latitude)$/],
  [/^z$/, axis('z', 2), /^(elevation|elev|ele|altitude|alt)$/, /^(height|h|höhe|rl|depth)$/],
];

const NORMALS = [
  ['nx', 'ny', 'nz'],
  ['normalx', 'normaly', 'normalz'],
  ['normals0', 'normals1', 'normals2'],
];
const COLORS = [
  ['red', 'green', 'blue'],
  ['r', 'g', 'b'],
  ['diffusered', 'diffusegreen', 'diffuseblue'],
  ['rf', 'gf', 'bf'],
];
const ATTRIBUTE = new RegExp(
  '^(scalar)?(intensity|i|reflect(ance|ivity)|amplitude|red|green|blue|alpha|rgba?|colou?r|gr[ae]y|curvature' +
    '|(point|pt|row)?(id|index|idx|no|nr|number)|point|unnamed0|(gps)?time(stamp)?' +
    '|class(ification)?|label|plane|segment|cluster|weight|confidence)$',
);

export const isAttribute = (name: string): boolean => ATTRIBUTE.test(name);

export const isLongitude = (name: string): boolean => AXES[0][3].test(name);

/** The columns named as x, y and z, or as x and y alone. */
export function findAxes(names: readonly string[]): number[] | undefined {
  const find = (patterns: RegExp[]): number =>
    patterns
      .map((pattern) => names.findIndex((name) => pattern.test(name)))
      .find((column) => column >= 0) ?? -1;
  const [x, y, third] = AXES.map(find);
  // Beside a width, a height is the size of a box.
  const z =
    /^h/.test(names[third] ?? '') && names.some((name) => /^w(idth)?$/.test(name)) ? -1 : third;
  if (x >= 0 && y >= 0) return z >= 0 ? [x, y, z] : [x, y];
  // Surveyors' single letters mean nothing apart.
  const [e, n] = [names.indexOf('e'), names.indexOf('n')];
  return e >= 0 && n >= 0 && z >= 0 ? [e, n, z] : undefined;
}

/** The columns x4, x5 and so on, which continue x, y and z in a PLY of more dimensions. */
export function findLaterAxes(names: readonly string[]): number[] {
  const columns = [];
  for (let k = 4; names.includes(`x${k}`) && !names.includes('x3'); k++)
    columns.push(names.indexOf(`x${k}`));
  return columns;
}

/** The columns of a series such as x1, x2, x3, or one counted from 0. */
export function findSeries(names: readonly string[]): number[] | undefined {
  for (const prefix of ['x', 'dim', 'coord']) {
    const columns = [];
    for (let k = names.includes(`${prefix}0`) ? 0 : 1; names.includes(`${prefix}${k}`); k++)
      columns.push(names.indexOf(`${prefix}${k}`));
    // Beside y1, the names x1 and x2 belong to two different points.
    if (columns.length >= 2 && !names.includes('y1')) return columns;
  }
  return undefined;
}

const findAll = (names: readonly string[], sets: string[][]): number[] | undefined =>
  sets
    .map((set) => set.map((name) => names.indexOf(name)))
    .find((columns) => !columns.includes(-1));

export const findNormals = (names: readonly string[], dim: number): number[] | undefined =>
  findAll(
    names,
    NORMALS.map((set) => set.slice(0, dim)),
  );

export const findColors = (names: readonly string[]): number[] | undefined =>
  findAll(names, COLORS);
