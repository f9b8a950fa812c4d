// Several files, such as the tiles of one survey, as one cloud.
import { HyperplanesError } from '../../errors.js';
import type { CoordinateSystem, Points } from '../../types.js';
import { noMemory } from './faults.js';
import type { FileReport, FileStream, PointFile } from './types.js';

export interface Named<T> {
  name: string;
  content: T;
}

type Described = FileReport & Pick<Points, 'dim' | 'crs'>;

/** What files must agree in, where they state it. */
const TRAITS: [string, (file: Described) => string | number | undefined][] = [
  ['dimension', ({ dim }) => dim],
  ['EPSG code', ({ crs }) => crs?.epsg],
  ['vertical EPSG code', ({ crs }) => crs?.verticalEpsg],
  ['unit', ({ crs }) => crs?.planUnit?.name],
  ['unit of height', ({ crs }) => crs?.heightUnit?.name],
];

function sharedSpace(parts: Named<Described>[]): Pick<Points, 'dim' | 'crs'> {
  for (const [trait, of] of TRAITS) {
    const stating = parts.filter(({ content }) => of(content) !== undefined);
    const [first] = stating;
    const odd = stating.find(({ content }) => of(content) !== of(first.content));
    if (!odd) continue;
    throw new HyperplanesError(
      'invalid-file',
      `${odd.name}: its ${trait} is ${of(odd.content)}, and that of ${first.name} is ${of(first.content)}. ` +
        'Convert them to one system, or fit them apart.',
    );
  }
  const systems = parts.flatMap(({ content }) => content.crs ?? []);
  const crs: CoordinateSystem = Object.assign({}, ...systems.toReversed());
  return { dim: parts[0].content.dim, ...(systems.length > 0 && { crs }) };
}

/** A message names its files, unless it holds for them all. */
function messages(parts: Named<FileReport>[], kind: 'notes' | 'warnings'): string[] {
  const filesOf = new Map<string, string[]>();
  for (const { name, content } of parts)
    for (const message of content[kind])
      filesOf.set(message, [...(filesOf.get(message) ?? []), name]);
  return Array.from(filesOf, ([message, names]) =>
    names.length === parts.length
      ? message
      : `${names[0]}${names.length > 1 ? ` and ${names.length - 1} more` : ''}: ${message}`,
  );
}

function sharedReport<T extends Described>(
  parts: Named<T>[],
  countOf: (content: T) => number,
): Described {
  const [{ format, suggested }] = parts.map(({ content }) => content);
  const agreed = parts.every(
    ({ content }) => JSON.stringify(content.suggested) === JSON.stringify(suggested),
  );
  return {
    ...sharedSpace(parts),
    format,
    notes: messages(parts, 'notes'),
    warnings: messages(parts, 'warnings'),
    ...(suggested && agreed && { suggested }),
    files: parts.map(({ name, content }) => ({ name, count: countOf(content) })),
  };
}

/** Labels are left behind, as each file numbers planes of its own. */
const ARRAYS = ['positions', 'normals', 'colors', 'classification', 'returnNumber'] as const;

export function joinFiles(parts: Named<PointFile>[]): PointFile {
  const countOf = ({ positions, dim }: PointFile): number => positions.length / dim;
  const joined = { ...sharedReport(parts, countOf), positions: new Float64Array(0) };
  const files = parts.map(({ content }) => content).filter(countOf);
  const count = files.reduce((sum, file) => sum + countOf(file), 0);
  for (const key of [...ARRAYS, 'excluded'] as const) {
    const having = files.filter((file) => file[key]);
    const model = having[0]?.[key];
    if (!model || (key !== 'excluded' && having.length < files.length)) continue;
    const width = model.length / countOf(having[0]);
    let whole;
    try {
      whole = new (model.constructor as Float64ArrayConstructor)(count * width);
    } catch (cause) {
      throw noMemory(parts[0], count, cause);
    }
    let at = 0;
    for (const file of files) {
      whole.set(file[key] ?? [], at);
      at += countOf(file) * width;
    }
    Object.assign(joined, { [key]: whole });
  }
  return joined;
}

export function joinStreams(parts: Named<FileStream>[]): FileStream {
  const joined: FileStream = {
    ...sharedReport(parts, ({ count }) => count),
    count: parts.reduce((sum, { content }) => sum + content.count, 0),
    async *read() {
      for (const { content } of parts) yield* content.read();
      joined.notes = messages(parts, 'notes');
      joined.warnings = messages(parts, 'warnings');
    },
  };
  return joined;
}
