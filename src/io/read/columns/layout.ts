// Decides which columns are the coordinates, and says so wherever that is a guess.
import { MOST_DIM } from '../../../manifold/vector.js';
import { quote } from '../faults.js';
import type { Reading } from '../reading.js';
import { DEGREES_WARNING } from '../review/degrees.js';
import type { Tag } from './tag-names.js';
import { guessAttributes, guessCoordinates, noteSurveyOrder, type ColumnHeads } from './guess.js';
import {
  findAxes,
  findColors,
  findLaterAxes,
  findNormals,
  findSeries,
  isAttribute,
  isLongitude,
  plainName,
} from './names.js';

/** Indices of columns. */
export interface ColumnLayout {
  coordinates: number[];
  normals?: number[];
  colors?: number[];
  /** Red, green and blue in the low three bytes of one value, as PCL packs them. */
  packedColor?: number;
  label?: number;
  tags?: Partial<Record<Tag, number>>;
}

export const pickOthers = (reading: Reading): string =>
  `To pick others, use ${reading.nameOf('columns')}.`;

function listColumns(names: readonly string[], columns = names.map((_, column) => column)): string {
  const listed = columns
    .slice(0, 20)
    .map((column) => (names[column] ? quote(names[column]) : column + 1));
  return listed.join(', ') + (columns.length > listed.length ? ', …' : '');
}

const pickFrom = (reading: Reading, names: readonly string[]): string =>
  `Pick the coordinates from ${listColumns(names)} with ${reading.nameOf('columns')}.`;

function requestedColumns(
  reading: Reading,
  names: readonly string[],
  request: readonly (string | number)[],
): number[] {
  const refuse = (cause: string): never =>
    reading.refuseOption(`${cause}. Its columns are ${listColumns(names)}; positions count from 1`);
  const columns = request.flatMap((entry) => {
    const text = String(entry).trim();
    const range = /^(\d+)(?:-(\d+))?$/.exec(text);
    if (range) {
      const [first, last] = [Number(range[1]), Number(range[2] ?? range[1])];
      if (first < 1 || last < first || last > names.length) refuse(`there is no column ${text}`);
      return Array.from({ length: last - first + 1 }, (_, k) => first - 1 + k);
    }
    for (const form of [String, (name: string) => name.toLowerCase(), plainName]) {
      const found = names.flatMap((name, column) =>
        form(name) && form(name) === form(text) ? [column] : [],
      );
      if (found.length > 1)
        refuse(`${found.length} columns are named ${quote(text)}, so give a position`);
      if (found.length === 1) return found;
    }
    return refuse(`no column is named ${quote(text)}`);
  });
  if (columns.length < 2 || columns.length > MOST_DIM)
    refuse(`columns must pick 2 to ${MOST_DIM}, not ${columns.length}`);
  if (new Set(columns).size < columns.length) refuse('columns picks one column twice');
  return columns;
}

function defaultColumns(
  reading: Reading,
  names: readonly string[],
  plain: string[],
  sample?: ColumnHeads,
): number[] {
  const refuse = (cause: string): never => reading.refuseFile(cause, pickFrom(reading, names));
  const known = [
    ...(findNormals(plain, 3) ?? findNormals(plain, 2) ?? []),
    ...(findColors(plain) ?? []),
  ];
  const numeric = plain
    .map((_, column) => column)
    .filter((column) => sample?.[column].some(Number.isFinite) ?? true);
  const open = numeric.filter((column) => !known.includes(column) && !isAttribute(plain[column]));
  let named = findAxes(plain) ?? findSeries(plain);
  // A z that is only a heading, above no numbers, would make every point invalid.
  if (
    named?.length === 3 &&
    numeric.includes(named[0]) &&
    !numeric.includes(named[2]) &&
    plain[named[2]] !== 'z'
  )
    named = named.slice(0, 2);
  if (named?.length === 3) named.push(...findLaterAxes(plain));
  if (named?.length === 3 && open.length === 4 && open.includes(plain.indexOf('w')))
    named.push(plain.indexOf('w'));
  const columns = named ?? guessCoordinates(open, sample);

  if (columns.length < 2) refuse('fewer than two columns could be coordinates');
  if (columns.length > MOST_DIM)
    refuse(`it has ${columns.length} coordinates, and a fit takes at most ${MOST_DIM}`);
  const twice = named?.find((column) => plain.lastIndexOf(plain[column]) !== column);
  if (twice !== undefined) refuse(`more than one column is named ${quote(names[twice])}`);

  const left = open.filter((column) => !columns.includes(column));
  const usual = columns.every(
    (column, k) => plain[column] === 'xyz'[k] || /^x\d+$/.test(plain[column]),
  );
  const certain = named
    ? usual && (columns.length > 2 || left.length === 0)
    : columns.length === names.length;
  if (!certain) {
    const others = left.length > 0 ? `, and left out ${listColumns(names, left)}` : '';
    reading.notes.push(
      `Took columns ${listColumns(names, columns)} as the coordinates${others}. ${pickOthers(reading)}`,
    );
  }
  if (!named && sample && columns.every((column) => !plain[column]))
    noteSurveyOrder(reading, columns, sample);
  return columns;
}

/** The columns that the filters need. */
export function findTags(reading: Reading, names: readonly string[]): ColumnLayout['tags'] {
  const { classes, returns } = reading.options;
  const find = (option: 'classes' | 'returns', name: string, pattern: RegExp): number => {
    const column = names.findIndex((other) => pattern.test(plainName(other)));
    if (column >= 0) return column;
    return reading.refuseOption(
      `${reading.nameOf(option)} needs a column named ${name}, and its columns are ${listColumns(names)}`,
    );
  };
  return {
    classification: classes && find('classes', 'classification', /^(scalar)?class(ification)?$/),
    returnNumber: returns && find('returns', 'return_number', /^(scalar)?returnn(umber|um|o)$/),
    returnCount: returns?.includes('last')
      ? find('returns', 'number_of_returns', /^(scalar)?(numberof|num)returns$/)
      : undefined,
  };
}

/** `names` holds '' for a column that has none. */
export function chooseColumns(
  reading: Reading,
  names: readonly string[],
  sample?: ColumnHeads,
): ColumnLayout {
  const plain = names.map(plainName);
  const request = reading.options.columns;
  const coordinates = request
    ? requestedColumns(reading, names, request)
    : defaultColumns(reading, names, plain, sample);
  const inDegrees = (column: number): boolean =>
    isLongitude(plain[column]) &&
    (sample?.[column] ?? []).every((value) => !(Math.abs(value) > 360));
  if (coordinates.length === 3 && coordinates.some(inDegrees))
    reading.warnings.push(DEGREES_WARNING);
  reading.axes = coordinates.map((column) =>
    /^[a-z]\w*$/i.test(names[column]) &&
    names.indexOf(names[column]) === names.lastIndexOf(names[column])
      ? names[column]
      : column + 1,
  );
  const tags = findTags(reading, names);
  if (!request && sample && plain.every((name) => !name))
    return { coordinates, ...guessAttributes(reading, coordinates, sample) };

  const find = (pattern: RegExp): number | undefined => {
    const column = plain.findIndex(
      (name, k) =>
        pattern.test(name) &&
        !coordinates.includes(k) &&
        (sample?.[k].some(Number.isFinite) ?? true),
    );
    return column < 0 ? undefined : column;
  };
  // Normals hold only in the space of the file's own axes, though those may come in another order.
  const axes = findAxes(plain) ?? [];
  const sameSpace =
    axes.length === coordinates.length && coordinates.every((column) => axes.includes(column));
  const normals = sameSpace ? findNormals(plain, axes.length) : undefined;
  const colors = findColors(plain);
  return {
    coordinates,
    normals: normals && coordinates.map((column) => normals[axes.indexOf(column)]),
    colors,
    packedColor: colors ? undefined : find(/^rgba?$/),
    label: find(/^plane$/),
    tags,
  };
}

/** For PLY and PCD, whose writers call coordinates x, y and z. Properties of other names are something else. */
export function chooseNamedColumns(
  reading: Reading,
  fields: readonly { name: string }[],
): ColumnLayout {
  const names = fields.map(({ name }) => name);
  const plain = names.map(plainName);
  if (!reading.options.columns && !findAxes(plain) && !findSeries(plain))
    reading.refuseFile('no properties are named x, y and z', pickFrom(reading, names));
  return chooseColumns(reading, names);
}
