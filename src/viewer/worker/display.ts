// The points as they are drawn: thinned, and centred and scaled in f64, so that map coordinates do not jitter in f32.
import { Random, stratifiedIndices } from '../../math/random.js';
import type { PointFile } from '../../io/read/types.js';
import type { Points } from '../../types.js';
import { indicesWhere } from '../model/area.js';
import { bodyOf, seenFromOrigin, spacingOf } from './survey.js';

export type ShownPoints = Points & Pick<PointFile, 'classification' | 'returnNumber'>;

export interface Display {
  /** `(point - centre) / radius`, three numbers a point, in random order so that any prefix is an even sample. */
  positions: Float32Array<ArrayBuffer>;
  /** Where each drawn point is in the file. */
  indices: Uint32Array;
  colors?: Uint8Array;
  classes?: Uint8Array;
  returns?: Uint8Array;
  centre: number[];
  radius: number;
  /** A few thousand of `positions`, without far strays: what the camera frames. */
  body: number[][];
  /** The typical gap between drawn points, in radii. */
  spacing: number;
  /** Whether the file had more valid points than are drawn. */
  thinned: boolean;
  /** A guess at the axis that points up. */
  up: 'z' | '-y';
}

const SURVEYED_POINTS = 4000;

/** Some rows of an array that has `width` values in each. */
export function gather<Values extends Float64Array | Float32Array | Int32Array | Uint8Array>(
  values: Values,
  rows: Uint32Array,
  width = 1,
): Values {
  const some = new (values.constructor as new (length: number) => Values)(rows.length * width);
  for (let i = 0; i < rows.length; i++)
    for (let k = 0; k < width; k++) some[i * width + k] = values[rows[i] * width + k];
  return some;
}

/** Up to `most` valid points, of all or of `rows`, in random order. */
function shuffled({ positions, dim }: Points, most: number, rows?: Uint32Array): Uint32Array {
  const random = new Random(0);
  const indices = stratifiedIndices(rows?.length ?? positions.length / dim, most, random)
    .map((index) => rows?.[index] ?? index)
    .filter((index) => {
      for (let k = 0; k < dim; k++) if (!Number.isFinite(positions[index * dim + k])) return false;
      return true;
    });
  for (let i = indices.length - 1; i > 0; i--) {
    const j = random.below(i + 1),
      index = indices[i];
    indices[i] = indices[j];
    indices[j] = index;
  }
  return indices;
}

/** `zUp` says that the format leaves no doubt. Excluded points are not drawn, and above 3D only the first three coordinates are. */
export function displayOf(cloud: ShownPoints, most: number, zUp: boolean): Display {
  const { positions, dim, colors, excluded, classification, returnNumber } = cloud;
  const rows = excluded && indicesWhere(excluded.length, (i) => !excluded[i]);
  const indices = shuffled(cloud, most, rows);
  const coordinate = (index: number, k: number): number =>
    k < dim ? positions[index * dim + k] : 0;
  // Of all the points, so that the frame stays when other classes are chosen.
  const { body, centre, radius } = bodyOf(
    Array.from(shuffled(cloud, SURVEYED_POINTS), (index) =>
      [0, 1, 2].map((k) => coordinate(index, k)),
    ),
  );
  const drawn = new Float32Array(3 * indices.length);
  for (let i = 0; i < indices.length; i++)
    for (let k = 0; k < 3; k++) drawn[3 * i + k] = (coordinate(indices[i], k) - centre[k]) / radius;
  return {
    positions: drawn,
    indices,
    colors: colors && gather(colors, indices, 3),
    classes: classification && gather(classification, indices),
    returns: returnNumber && gather(returnNumber, indices),
    centre,
    radius,
    body: body.map((point) => point.map((value, k) => (value - centre[k]) / radius)),
    spacing: spacingOf(drawn),
    thinned: (rows?.length ?? positions.length / dim) > most,
    up: dim === 3 && !zUp && seenFromOrigin(body) ? '-y' : 'z',
  };
}
