// The card that describes the selected plane.
import { planeAt } from '../../geometry/plane-at.js';
import { totalLength } from '../../io/write/planes-csv.js';
import type { FitResult } from '../../types.js';
import { byId, element, swatch } from './dom.js';
import {
  angleOf,
  capital,
  dipDirectionOf,
  fixed,
  measure,
  NONE,
  nounFor,
  percent,
} from './format.js';

type Fact = [name: string, value: string];

const COMPASS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];

/** `point` is where the plane was clicked, if it was. */
export function showDetails(result: FitResult | undefined, label: number, point?: number[]): void {
  const plane = result?.hyperplanes[label];
  byId('details').hidden = !plane;
  if (!result || !plane) return;
  const { dim } = result;
  const figures: Fact[] = [];
  const facts: Fact[] = [
    [
      'Points',
      `${fixed(plane.count)} (${percent(plane.count, result.labels.length - result.invalid)})`,
    ],
  ];
  const parts = plane.patches ?? plane.segments ?? [];
  if (dim === 2)
    figures.push(
      ['Length', measure(totalLength(plane) ?? 0, 4)],
      ['Angle', `${fixed(angleOf(plane), 1)}°`],
    );
  if (dim === 3) {
    const bearing = dipDirectionOf(plane);
    figures.push(
      ['True area', measure(plane.area ?? 0, 4)],
      ['Slope', `${fixed(plane.slope ?? 0, 1)}°`],
      [
        'Dip direction',
        bearing === undefined ? NONE : `${bearing}° ${COMPASS[Math.round(bearing / 45) % 8]}`,
      ],
    );
  }
  if (parts.length > 1) {
    const hit =
      point && planeAt({ dim, hyperplanes: [plane] }, point.slice(0, dim), { tolerance: Infinity });
    const size = hit?.area ?? hit?.segment?.length;
    facts.push([dim === 2 ? 'Segments' : 'Patches', fixed(parts.length)]);
    if (size !== undefined)
      facts.push([dim === 2 ? 'This segment' : 'This patch', measure(size, 4)]);
  }
  facts.push(
    ['Normal', plane.normal.map((value) => fixed(value, 4)).join(', ')],
    ['Offset', measure(plane.offset, 5)],
    ['Noise', measure(plane.noise, 2)],
  );
  byId('details-title').replaceChildren(swatch(label), `${capital(nounFor(dim))} ${label}`);
  byId('face').hidden = parts.length === 0;
  for (const [id, list] of [
    ['figures', figures],
    ['facts', facts],
  ] as const) {
    byId(id).replaceChildren(
      ...list.map(([name, value]) => element('div', element('dt', name), element('dd', value))),
    );
  }
}
