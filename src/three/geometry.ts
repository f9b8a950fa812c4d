// A three.js geometry as the library's points.
import type {
  BufferAttribute,
  BufferGeometry,
  InterleavedBufferAttribute,
  Points as ThreePoints,
} from 'three';
import { HyperplanesError } from '../errors.js';
import { describe } from '../points/describe.js';
import { allocate } from '../result/allocate.js';
import type { Points } from '../types.js';
import { freshWorldMatrix } from './world-matrix.js';

export type GeometrySource = ThreePoints | BufferGeometry;
type Attribute = BufferAttribute | InterleavedBufferAttribute;

function refuse(message: string): never {
  throw new HyperplanesError('invalid-points', message);
}

/** By flag and not by `instanceof`: a page may hold two copies of three.js. */
export function geometryOf(source: GeometrySource): BufferGeometry {
  const geometry = ((source as ThreePoints | undefined)?.geometry ?? source) as
    BufferGeometry | undefined;
  if (!geometry?.isBufferGeometry)
    refuse(
      `The points must be a THREE.Points, a BufferGeometry or a Potree cloud, not ${describe(source)}`,
    );
  if (!geometry.hasAttribute('position')) refuse('The geometry has no position attribute');
  return geometry;
}

/** The accessors undo normalised integers and half floats. */
function unpack(
  attribute: Attribute,
  Type: Float32ArrayConstructor | Float64ArrayConstructor,
): Points['positions'] {
  const values = allocate<Points['positions']>(Type, 3 * attribute.count, 'the unpacked attribute');
  for (let i = 0; i < attribute.count; i++) {
    values[3 * i] = attribute.getX(i);
    values[3 * i + 1] = attribute.getY(i);
    values[3 * i + 2] = attribute.getZ(i);
  }
  return values;
}

/** The attribute's own array where it holds floats, and otherwise a packed copy. */
function layoutOf(attribute: Attribute): Required<Pick<Points, 'positions' | 'stride' | 'offset'>> {
  const { array, count, itemSize } = attribute;
  if (!(array instanceof Float32Array || array instanceof Float64Array))
    return { positions: unpack(attribute, Float64Array), stride: 3, offset: 0 };
  // WebGPURenderer pads a storage attribute to four numbers a point, and changes its itemSize to match.
  const [stride, offset] =
    'data' in attribute ? [attribute.data.stride, attribute.offset] : [itemSize, 0];
  return { positions: array.subarray(0, count * stride), stride, offset };
}

function normalsOf(attribute: Attribute | undefined, count: number): Points['normals'] {
  if (!attribute?.array || attribute.count !== count || attribute.itemSize < 3) return undefined;
  const { positions, stride } = layoutOf(attribute);
  return stride === 3 ? positions : unpack(attribute, Float32Array);
}

/** Every vertex: of an object in world space, and of a geometry in its own. */
export function pointsOf(source: GeometrySource): Points {
  const { position, normal } = geometryOf(source).attributes;
  if (!position.array) refuse('The position attribute has no array on the host');
  if (position.itemSize < 3)
    refuse(`The position attribute needs an itemSize of 3 or 4, not ${position.itemSize}`);
  const points = { ...layoutOf(position), dim: 3, normals: normalsOf(normal, position.count) };
  if (!('matrixWorld' in source)) return points;
  const matrix = freshWorldMatrix(source).toArray();
  return matrix.every((value, k) => value === (k % 5 ? 0 : 1)) ? points : { ...points, matrix };
}

/** The part of `subset`, or of all the vertices, that the index and draw range let be drawn. Undefined stands for all. */
export function drawnVertices(
  { attributes: { position }, index, drawRange }: BufferGeometry,
  subset?: ArrayLike<number>,
): typeof subset {
  const start = Math.max(0, drawRange.start);
  const end = Math.min((index ?? position).count, drawRange.start + drawRange.count);
  if (!index && start === 0 && end === position.count) return subset;
  const drawn = new Uint8Array(position.count);
  for (let i = start; i < end; i++) drawn[index ? index.getX(i) : i] = 1;
  // An index that is out of range stays, for the fit to refuse.
  if (subset) return Array.from(subset).filter((vertex) => drawn[vertex] !== 0);
  const vertices = new Uint32Array(position.count);
  let count = 0;
  for (let vertex = 0; vertex < drawn.length; vertex++)
    if (drawn[vertex]) vertices[count++] = vertex;
  return vertices.subarray(0, count);
}
