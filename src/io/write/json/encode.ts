import type { FitResult } from '../../../types.js';
import { utf8, type ByteChunks } from '../bytes.js';
import { encodeArray } from './arrays.js';
import { FORMAT, VERSION } from './schema.js';

/** The result without its per-point arrays. */
export function summaryJson(result: FitResult): string {
  return `{\n${summaryFields(result)}\n}\n`;
}

/** The whole result. The per-point arrays come last, so that the head of the file is readable. */
export async function* encodeJson(result: FitResult): ByteChunks {
  const planes = result.hyperplanes.length;
  yield utf8(`{\n${summaryFields(result)},\n  "labels": `);
  yield* encodeArray(
    result.labels,
    planes <= 2 ** 7 ? 'int8' : planes <= 2 ** 15 ? 'int16' : 'int32',
  );
  for (const name of ['weights', 'distances'] as const) {
    if (!result[name]) continue;
    yield utf8(`,\n  "${name}": `);
    yield* encodeArray(result[name], 'float32');
  }
  yield utf8('\n}\n');
}

/** A line a field, a line a plane and a line an edge. */
function summaryFields({ hyperplanes, edges, ...result }: FitResult): string {
  const head = { format: FORMAT, version: VERSION, pointCount: result.labels.length, ...result };
  const fields = Object.entries(head)
    .filter(
      ([key, value]) =>
        value !== undefined && !['labels', 'weights', 'distances', 'labelBuffer'].includes(key),
    )
    .map(([key, value]) => `  "${key}": ${json(value)}`);
  const listed = (key: string, items: unknown[]): string =>
    `  "${key}": [${items.map((item) => `\n    ${json(item)}`).join(',')}\n  ]`;
  fields.push(listed('hyperplanes', hyperplanes));
  if (edges) fields.push(listed('edges', edges));
  return fields.join(',\n');
}

/** JSON has no infinity, which a standard error or a BIC can be, and would write null. */
function json(value: unknown): string {
  return JSON.stringify(value, (_, entry) =>
    typeof entry === 'number' && !Number.isFinite(entry) ? String(entry) : entry,
  );
}
