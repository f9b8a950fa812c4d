// `hyperplanes/io` in a browser.
import type { FitResult } from '../types.js';
import { decodeJson } from './write/json/decode.js';

export { listFaces, type FaceRecord } from '../geometry/faces.js';
export { levelTransform, withUp } from '../geometry/level.js';
export { encodeResult, type EncodeOptions } from './write/encode.js';
export type { OutputFormat } from './write/formats.js';
export { planeColor } from './write/palette.js';

/** Opens a result that this release or any earlier one stored as JSON. */
export function readResult(source: Blob | Uint8Array | ArrayBuffer): Promise<FitResult> {
  return decodeJson(source, source instanceof File ? source.name : undefined);
}
