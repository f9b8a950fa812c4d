// The stored form of a result. A new field must be optional; any other change needs a new version, and the old ones must still open.
import type {
  CoordinateSystem,
  Edge,
  LengthUnit,
  FitResult,
  FitStats,
  Hyperplane,
  Patch,
  Segment,
} from '../../../types.js';
import type { StoredArray } from './arrays.js';

export const FORMAT = 'hyperplanes-result';
export const VERSION = 1;

export interface StoredResult extends Omit<
  FitResult,
  'labels' | 'weights' | 'distances' | 'labelBuffer'
> {
  pointCount: number;
  labels?: StoredArray;
  weights?: StoredArray;
  distances?: StoredArray;
}

/** Says which field is wrong; the reader adds the file's name. */
export class SchemaError extends Error {}

type Check<T> = (value: unknown, path: string) => T;

function must<T>(wanted: string, holds: (value: unknown) => boolean): Check<T> {
  return (value, path) => {
    if (!holds(value))
      throw new SchemaError(
        value === undefined ? `${path} is missing` : `${path} must be ${wanted}`,
      );
    return value as T;
  };
}

const text = must<string>('text', (value) => typeof value === 'string');
const flag = must<boolean>('true or false', (value) => typeof value === 'boolean');
const count = must<number>(
  'a whole number',
  (value) => Number.isSafeInteger(value) && (value as number) >= 0,
);
const dimension = must<number>(
  'a whole number from 2',
  (value) => Number.isInteger(value) && (value as number) >= 2,
);
const numeric = must(
  'a number',
  (value) =>
    typeof value === 'number' || value === 'Infinity' || value === '-Infinity' || value === 'NaN',
);
const number: Check<number> = (value, path) => Number(numeric(value, path));

function oneOf<T extends string>(...names: T[]): Check<T> {
  return must(names.map((name) => `"${name}"`).join(' or '), (value) => names.includes(value as T));
}

function optional<T>(check: Check<T>): Check<T | undefined> {
  return (value, path) => (value === undefined ? undefined : check(value, path));
}

function list<T>(item: Check<T>, length?: number): Check<T[]> {
  const array = must<unknown[]>(
    length ? `a list of ${length}` : 'a list',
    (value) => Array.isArray(value) && (!length || value.length === length),
  );
  return (value, path) => array(value, path).map((entry, k) => item(entry, `${path}[${k}]`));
}

const object = must<Record<string, unknown>>(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
);

/** Keeps the fields it knows. The type makes the compiler ask for a check of any field added to a public type. */
function record<T>(fields: { [K in keyof Required<T>]: Check<T[K]> }): Check<T> {
  return (value, path) => {
    const given = object(value, path);
    const entries = Object.entries<Check<unknown>>(fields).map(([key, check]) => [
      key,
      check(given[key], path ? `${path}.${key}` : key),
    ]);
    return Object.fromEntries(entries.filter(([, checked]) => checked !== undefined)) as T;
  };
}

export function checkStoredResult(document: Record<string, unknown>): StoredResult {
  const vector = list(number, dimension(document.dim, 'dim'));
  const ring = list(vector);
  const maybe = optional(number);
  const hyperplane = record<Hyperplane>({
    normal: vector,
    offset: number,
    count,
    rms: number,
    flatness: maybe,
    centroid: vector,
    noise: number,
    standardError: record({ normal: number, offset: number, position: number }),
    curved: optional(flag),
    patches: optional(
      list(
        record<Patch>({
          outline: ring,
          holes: list(ring),
          area: number,
          count: number,
          centroid: vector,
        }),
      ),
    ),
    area: maybe,
    slope: maybe,
    dipDirection: maybe,
    segments: optional(
      list(record<Segment>({ start: vector, end: vector, length: number, count: number })),
    ),
  });
  const pair = list(count, 2) as Check<[number, number]>;
  const edge = record<Edge>({
    planes: pair,
    patches: pair,
    start: vector,
    end: vector,
    length: number,
    angle: number,
    kind: oneOf('ridge', 'valley', 'corner'),
  });
  const unit = optional(record<LengthUnit>({ name: text, metres: number }));
  const floats = optional(record<StoredArray>({ type: oneOf('float32'), base64: text }));
  return record<StoredResult>({
    dim: dimension,
    method: oneOf('robust', 'paper'),
    hyperplanes: list(hyperplane),
    edges: optional(list(edge)),
    up: optional(vector),
    crs: optional(
      record<CoordinateSystem>({
        name: optional(text),
        epsg: optional(count),
        verticalEpsg: optional(count),
        wkt: optional(text),
        planUnit: unit,
        heightUnit: unit,
      }),
    ),
    pointCount: count,
    invalid: count,
    backend: oneOf('webgpu', 'cpu'),
    adapter: optional(text),
    reason: optional(text),
    warnings: list(text),
    notes: optional(list(text)),
    stats: record<FitStats>({
      ms: number,
      hostMs: number,
      stages: record({
        read: maybe,
        upload: maybe,
        search: maybe,
        refine: maybe,
        label: maybe,
        outline: maybe,
      }),
      readbacks: count,
    }),
    sweep: optional(list(record({ planes: count, cost: number, bic: number }))),
    labels: optional(record<StoredArray>({ type: oneOf('int8', 'int16', 'int32'), base64: text })),
    weights: floats,
    distances: floats,
  })(document, '');
}
