// The card that describes the selection: one face, or the total of several.
import { DEGREES, Gauge } from '../../geometry/orientation.js';
import type { Color } from '../../io/write/palette.js';
import type { Edge, FitResult } from '../../types.js';
import { firstFaces, partsOf, totalSize, type Face } from '../model/faces.js';
import { meanPole } from '../model/poles.js';
import { byId, element, swatch } from './dom.js';
import {
  bearingText,
  capital,
  compassPoint,
  counted,
  degrees,
  faceNoun,
  fixed,
  measure,
  NONE,
  nounFor,
  quantity,
  unitsOf,
  type Units,
} from './format.js';

type Fact = [name: string, value: string];
/** An absent fact is falsy. */
type Card = Record<'figures' | 'edges' | 'facts', (Fact | false | undefined)[]>;

/** In degrees: a steeper face is no roof, and its rise means little. */
const STEEPEST_PITCH = 75;
const MOST_EDGES = 30;
/** In letters. */
const HALF_ROW = 24;

const pointing = (bearing?: number): string =>
  bearing === undefined ? NONE : `${bearingText(bearing)} ${compassPoint(bearing)}`;

/** The edges that the faces have, each with the ids of its two faces. */
function edgesOf(result: FitResult, faces: Face[]): [Edge, number[]][] {
  const firsts = firstFaces(result.hyperplanes),
    ids = new Set(faces.map(({ id }) => id));
  return (result.edges ?? [])
    .map((edge): [Edge, number[]] => [edge, edge.planes.map((j, k) => firsts[j] + edge.patches[k])])
    .filter(([, pair]) => pair.some((id) => ids.has(id)));
}

function cardOfOne(result: FitResult, all: Face[], face: Face, units: Units): Card {
  const { size, slope = 0, angle, record } = face;
  const plane = result.hyperplanes[face.plane],
    parts = partsOf(plane).length;
  const rise = Math.tan(slope / DEGREES);
  const edges = edgesOf(result, [face]);
  const sized = size === undefined ? NONE : quantity(size, units.size, 4);
  return {
    figures:
      result.dim === 3
        ? [
            ['Area', sized],
            ['Slope', degrees(slope)],
            ['Bearing', pointing(face.bearing)],
          ]
        : angle === undefined
          ? []
          : [
              ['Length', sized],
              ['Angle', degrees(angle)],
            ],
    edges: [
      ...edges
        .slice(0, MOST_EDGES)
        .map(([{ kind, length, angle }, [a, b]]): Fact => [
          `${capital(kind)} with ${all[a + b - face.id].name}, at ${fixed(angle)}°`,
          quantity(length, units.length),
        ]),
      edges.length > MOST_EDGES && ['Shorter edges', fixed(edges.length - MOST_EDGES)],
    ],
    facts: [
      record && ['Plan area', quantity(record.planArea, units.size, 4)],
      record && ['Perimeter', quantity(record.perimeter, units.length, 4)],
      record &&
        slope < STEEPEST_PITCH && ['Pitch', `${fixed(100 * rise)}%, ${fixed(12 * rise, 1)}:12`],
      ['Points', fixed(face.count)],
      record && ['Lowest', quantity(record.minHeight, units.height, 4)],
      record && ['Highest', quantity(record.maxHeight, units.height, 4)],
      ['RMS', quantity(plane.rms, units.distance, 2)],
      ['Flatness', quantity(plane.flatness ?? 0, units.distance, 2)],
      parts > 1 && [
        `All of ${nounFor(result.dim)} ${face.plane}`,
        `${counted(parts, faceNoun(result.dim))}, ${quantity(totalSize(all.filter((other) => other.plane === face.plane)), units.size, 4)}`,
      ],
      ['Normal', plane.normal.map((value) => fixed(value, 4)).join(', ')],
      ['Offset', measure(plane.offset, 5)],
    ],
  };
}

function cardOfMany(result: FitResult, faces: Face[], units: Units): Card {
  const sum = (of: (face: Face) => number): number =>
    faces.reduce((all, face) => all + of(face), 0);
  const points: Fact = ['Points', fixed(sum(({ count }) => count))];
  const total = quantity(totalSize(faces), units.size, 4);
  if (result.dim !== 3)
    return { figures: [result.dim === 2 && ['Total length', total], points], edges: [], facts: [] };
  const lengths = new Map<string, number>();
  for (const [{ kind, length }] of edgesOf(result, faces))
    lengths.set(kind, (lengths.get(kind) ?? 0) + length);
  const { slope, dipDirection } = new Gauge({}).attitude(meanPole(faces));
  const planArea = sum(({ record }) => record?.planArea ?? 0);
  return {
    figures: [['Total area', total], ['Plan area', quantity(planArea, units.size, 4)], points],
    edges: Array.from(lengths, ([kind, length]) => [
      kind === 'ridge' ? 'Ridges and hips' : `${capital(kind)}s`,
      quantity(length, units.length, 4),
    ]),
    facts: [['Mean orientation', `${degrees(slope)} towards ${pointing(dipDirection)}`]],
  };
}

function rowOf([name, value]: Fact): HTMLElement {
  const row = element('div', element('dt', name), element('dd', value));
  row.classList.toggle('wide', name.length + value.length > HALF_ROW);
  return row;
}

/** `all` and `colors` are by id. */
export function showDetails(
  result: FitResult | undefined,
  all: Face[],
  selection: Face[],
  colors: Color[],
): void {
  const [face] = selection;
  byId('details').hidden = !face;
  if (!result || !face) return;
  const { dim, crs } = result;
  const units = unitsOf(crs, dim),
    many = selection.length > 1;
  const card = many ? cardOfMany(result, selection, units) : cardOfOne(result, all, face, units);
  byId('details-title').replaceChildren(
    ...(many
      ? [counted(selection.length, faceNoun(dim))]
      : [
          swatch(colors[face.id]),
          `${capital(faceNoun(dim))} ${face.name}`,
          ...(face.curved ? [element('small', ' of a curved surface')] : []),
        ]),
  );
  byId('merge').hidden = !many;
  byId('face').hidden = dim > 3;
  for (const [id, list] of Object.entries(card)) {
    byId(id).replaceChildren(...list.flatMap((fact) => (fact ? rowOf(fact) : [])));
  }
}
