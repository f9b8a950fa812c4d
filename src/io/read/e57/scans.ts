// What an E57 file's XML says of each scan: where its records lie, how they are packed, and its pose.
import { childAt, type XmlElement } from './xml.js';

/** One value of every record, packed in a byte stream of its own. It means `stored * scale + shift`. */
export interface Channel {
  name: string;
  /** Its place among a packet's byte streams. */
  stream: number;
  float: boolean;
  bits: number;
  scale: number;
  shift: number;
  /** The least and greatest value, where the file states them. */
  limits?: [number, number];
}

export interface Scan {
  /** The physical offset of its binary section. */
  start: number;
  count: number;
  streams: number;
  channels: Map<string, Channel>;
  /** A rotation by rows, and then a translation. */
  pose: Float64Array;
}

type Refuse = (cause: string) => never;

const attribute = ({ attributes }: XmlElement, key: string, usual: number): number =>
  Number(attributes.get(key) ?? usual);

/** An element with no text holds 0. */
const valueOf = (element?: XmlElement): number | undefined =>
  element &&
  Number(element.text) * attribute(element, 'scale', 1) + attribute(element, 'offset', 0);

const leavesOf = (element: XmlElement): XmlElement[] =>
  /^(Structure|Vector)$/.test(element.attributes.get('type') ?? '')
    ? element.children.flatMap(leavesOf)
    : [element];

function channelOf(field: XmlElement, stream: number, refuse: Refuse): Channel | undefined {
  const { attributes } = field;
  const name = field.name.replace(/^nor:/, '');
  const type = attributes.get('type');
  if (type === 'Float') {
    const bits = attributes.get('precision') === 'single' ? 32 : 64;
    const limits: [number, number] = [
      attribute(field, 'minimum', 0),
      attribute(field, 'maximum', 0),
    ];
    const bounded = limits[1] - limits[0] < 2 ** 32;
    return { name, stream, float: true, bits, scale: 1, shift: 0, ...(bounded && { limits }) };
  }
  if (type !== 'Integer' && type !== 'ScaledInteger') return undefined;
  const bound = (key: string, usual: bigint): bigint => {
    const text = attributes.get(key)?.trim() ?? String(usual);
    return /^[-+]?\d{1,19}$/.test(text) ? BigInt(text) : refuse(`a field's ${key} is no integer`);
  };
  const [least, most] = [bound('minimum', -(2n ** 63n)), bound('maximum', 2n ** 63n - 1n)];
  const bits = most === least ? 0 : (most - least).toString(2).length;
  const [scale, offset] = [attribute(field, 'scale', 1), attribute(field, 'offset', 0)];
  if (most < least || bits > 64 || !Number.isFinite(scale + offset))
    refuse("a field's limits or scale cannot be");
  // Wide integers are unpacked about the middle of their range, where a double is exact.
  const base = bits > 32 ? least + 2n ** BigInt(bits - 1) : least;
  const meaning = (stored: bigint): number => Number(stored) * scale + offset;
  const limits: [number, number] = [meaning(least), meaning(most)];
  return { name, stream, float: false, bits, scale, shift: meaning(base), limits };
}

function poseOf(pose: XmlElement | undefined, refuse: Refuse): Float64Array {
  const turn = [...'wxyz'].map((part) => valueOf(childAt(pose, 'rotation', part)) ?? 0);
  const size = Math.hypot(...turn);
  const [w, x, y, z] = size === 0 ? [1, 0, 0, 0] : turn.map((part) => part / size);
  const matrix = Float64Array.from(
    [
      [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
      [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
      [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
      [...'xyz'].map((axis) => valueOf(childAt(pose, 'translation', axis)) ?? 0),
    ].flat(),
  );
  return matrix.every(Number.isFinite) ? matrix : refuse("a scan's pose is not finite");
}

export function scanOf(element: XmlElement, refuse: Refuse): Scan {
  const points = childAt(element, 'points') ?? refuse('a scan has no points element');
  const fields = leavesOf(childAt(points, 'prototype') ?? refuse('a scan has no prototype'));
  const [start, count] = ['fileOffset', 'recordCount'].map((key) => attribute(points, key, NaN));
  if (![start, count].every((value) => Number.isSafeInteger(value) && value >= 0))
    refuse("a scan's fileOffset or recordCount is no whole number");
  const channels = new Map<string, Channel>();
  for (const [stream, field] of fields.entries()) {
    const channel = channelOf(field, stream, refuse);
    if (!channel) continue;
    const [least, most] = ['Minimum', 'Maximum'].map((end) =>
      valueOf(childAt(element, 'colorLimits', channel.name + end)),
    );
    if (least !== undefined && most !== undefined && most > least) channel.limits = [least, most];
    channels.set(channel.name, channel);
  }
  const pose = poseOf(childAt(element, 'pose'), refuse);
  return { start, count, streams: fields.length, channels, pose };
}
