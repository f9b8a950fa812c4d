// Builds E57 files, bit by bit and apart from the reader's code.
import { join, records } from './files.js';

const PAYLOAD = 1020;
const physical = (logical) => logical + 4 * Math.floor(logical / PAYLOAD);
const CRC = Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x82f63b78 : crc >>> 1;
  return crc;
});

/** Cuts content into pages with checksums. */
export function paged(content) {
  const file = Buffer.alloc(1024 * Math.ceil(content.length / PAYLOAD));
  for (let at = 0, from = 0; at < file.length; at += 1024, from += PAYLOAD) {
    file.set(content.subarray(from, from + PAYLOAD), at);
    let crc = -1;
    for (let k = at; k < at + PAYLOAD; k++) crc = (crc >>> 8) ^ CRC[(crc ^ file[k]) & 255];
    file.writeInt32BE(~crc, at + PAYLOAD);
  }
  return file;
}

/** A field is 'single', 'double', or an integer's { minimum, maximum, scale, offset }. */
function packed(field, values) {
  if (typeof field === 'string')
    return Buffer.from((field === 'single' ? Float32Array : Float64Array).from(values).buffer);
  const { minimum = -(2n ** 63n), maximum = 2n ** 63n - 1n, scale = 1, offset = 0 } = field;
  const bits = minimum === maximum ? 0 : (BigInt(maximum) - BigInt(minimum)).toString(2).length;
  const bytes = Buffer.alloc(Math.ceil((bits * values.length) / 8));
  let [at, waiting, held] = [0, 0n, 0];
  for (const value of values) {
    waiting |= (BigInt(Math.round((value - offset) / scale)) - BigInt(minimum)) << BigInt(held);
    for (held += bits; held >= 8; held -= 8, waiting >>= 8n) bytes[at++] = Number(waiting & 255n);
  }
  if (held > 0) bytes[at] = Number(waiting);
  return bytes;
}

/** Each packet takes `piece` bytes of every stream, so values straddle packets and narrow streams run ahead. */
function packets({ fields, rows, piece = 6000 }) {
  const streams = Object.values(fields).map((field, k) =>
    packed(
      field,
      rows.map((row) => row[k]),
    ),
  );
  const all = [Buffer.from([2, 0, 3, 0])];
  for (let at = 0; streams.some(({ length }) => length > at); at += piece) {
    const pieces = streams.map((stream) => stream.subarray(at, at + piece));
    const sizes = [streams.length, ...pieces.map(({ length }) => length)].map((size) => [size]);
    const body = join(records(['u2'], sizes), ...pieces);
    const padding = Buffer.alloc(-body.length & 3);
    all.push(records(['u2', 'u2'], [[1, 3 + body.length + padding.length]]), body, padding);
  }
  return Buffer.concat(all);
}

const floats = (name, letters, values) =>
  `<${name} type="Structure">${values.map((value, k) => `<${letters[k]} type="Float">${value || ''}</${letters[k]}>`).join('')}</${name}>`;

function scanXml({ fields, rows, count = rows.length, rotation, translation, more = '' }, start) {
  const prototype = Object.entries(fields).map(([name, field]) => {
    if (typeof field === 'string') return `<${name} type="Float" precision="${field}"/>`;
    const limits = Object.entries(field).map(([key, value]) => ` ${key}="${value}"`);
    return `<${name} type="${field.scale ? 'Scaled' : ''}Integer"${limits.join('')}/>`;
  });
  const pose = rotation
    ? `<pose type="Structure">${floats('rotation', 'wxyz', rotation)}${floats('translation', 'xyz', translation)}</pose>`
    : '';
  return `<vectorChild type="Structure"><name type="String"><![CDATA[a <scan>]]></name>${pose}${more}
    <points type="CompressedVector" fileOffset="${physical(start)}" recordCount="${count}">
    <prototype type="Structure">${prototype.join('\n')}</prototype></points></vectorChild>`;
}

/** The content, before it is cut into pages. */
export function e57Content(scans, crs = '') {
  let at = 48;
  const parts = scans.map((scan) => {
    const [start, data] = [at, packets(scan)];
    at += 32 + data.length;
    const head = records(['i8'], [[1], [32 + data.length], [physical(start + 32)], [0]]);
    return [join(head, data), scanXml(scan, start)];
  });
  const xml = join(`<?xml version="1.0"?><e57Root type="Structure"><!-- <data3D> -->
    <coordinateMetadata type="String">${crs}</coordinateMetadata>
    <data3D type="Vector">${parts.map(([, text]) => text).join('')}</data3D></e57Root>`);
  const size = 1024 * Math.ceil((at + xml.length) / PAYLOAD);
  const header = records(['i8'], [[1], [size], [physical(at)], [xml.length], [1024]]);
  return join('ASTM-E57', header, ...parts.map(([section]) => section), xml);
}

export const e57 = (scans, crs) => paged(e57Content(scans, crs));

export const cartesian = (field) => ({ cartesianX: field, cartesianY: field, cartesianZ: field });
