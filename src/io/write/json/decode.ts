import { HyperplanesError } from '../../../errors.js';
import type { FitResult } from '../../../types.js';
import { decodeArray, type StoredArray } from './arrays.js';
import { checkStoredResult, FORMAT, SchemaError, VERSION, type StoredResult } from './schema.js';

/** V8's longest string, and so the most that `JSON.parse` can be given. */
const MAX_BYTES = 2 ** 29 - 24;

/** Checks and opens a stored result. `name` is for messages. */
export async function decodeJson(
  source: Blob | Uint8Array | ArrayBuffer,
  name = 'The file',
): Promise<FitResult> {
  const document = parse(await textOf(source, name), name);
  if (document?.format !== FORMAT) {
    throw new HyperplanesError(
      'unsupported-format',
      `${name} is not a stored result: it lacks "format": "${FORMAT}".`,
    );
  }
  const { version } = document;
  if (typeof version === 'number' && version > VERSION) {
    throw new HyperplanesError(
      'unsupported-format',
      `${name} is a result of format version ${version}, and this release reads up to version ${VERSION}. Update hyperplanes to open it.`,
    );
  }
  try {
    if (version !== VERSION) throw new SchemaError('version must be a whole number from 1');
    return restore(checkStoredResult(document));
  } catch (error) {
    throw error instanceof SchemaError
      ? new HyperplanesError('invalid-file', `${name} is a damaged result: ${error.message}.`)
      : error;
  }
}

async function textOf(source: Blob | Uint8Array | ArrayBuffer, name: string): Promise<string> {
  const blob = source instanceof Blob;
  if (!blob && !ArrayBuffer.isView(source) && !(source instanceof ArrayBuffer)) {
    throw new HyperplanesError(
      'invalid-option',
      'readResult takes a Blob, a Uint8Array or an ArrayBuffer, or in Node a path.',
    );
  }
  if ((blob ? source.size : source.byteLength) > MAX_BYTES) {
    throw new HyperplanesError(
      'out-of-memory',
      `${name} is over 512 MiB, the most JSON that JavaScript can parse.`,
    );
  }
  const bytes = blob
    ? new Uint8Array(await source.arrayBuffer())
    : source instanceof Uint8Array
      ? source
      : new Uint8Array(source);
  // Windows PowerShell saves redirected output as UTF-16.
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(
    bytes,
  );
}

function parse(text: string, name: string): Record<string, unknown> | null {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new HyperplanesError(
      'invalid-file',
      `${name} is not valid JSON: it is cut short, or it is not a stored result.`,
      { cause },
    );
  }
}

function restore({
  pointCount,
  labels: storedLabels,
  weights,
  distances,
  ...summary
}: StoredResult): FitResult {
  const planes = summary.hyperplanes.length;
  const labels = storedLabels
    ? decodeArray(storedLabels, pointCount, Int32Array)
    : new Int32Array(0);
  if (!labels) throw new SchemaError(`labels must hold ${pointCount} values in base64`);
  const wrong = labels.findIndex((label) => label < -1 || label >= planes);
  if (wrong >= 0)
    throw new SchemaError(
      `point ${wrong} has label ${labels[wrong]}, but there are ${planes} hyperplanes`,
    );
  const floats = (name: string, stored: StoredArray, length: number): Float32Array => {
    const values = decodeArray(stored, length, Float32Array);
    if (!values) throw new SchemaError(`${name} must hold ${length} values in base64`);
    return values;
  };
  summary.edges?.forEach((edge, e) => {
    if (!edge.planes.every((plane, k) => summary.hyperplanes[plane]?.patches?.[edge.patches[k]]))
      throw new SchemaError(`edges[${e}] names a patch that is not there`);
  });
  return {
    ...summary,
    labels,
    ...(weights && { weights: floats('weights', weights, pointCount * planes) }),
    ...(distances && { distances: floats('distances', distances, pointCount) }),
  };
}
