// Builds small files of each format, for the readers' tests and benchmark. `rows` are arrays of numbers.
const SETTERS = {
  i1: 'Int8',
  u1: 'Uint8',
  i2: 'Int16',
  u2: 'Uint16',
  i4: 'Int32',
  u4: 'Uint32',
  i8: 'BigInt64',
  f4: 'Float32',
  f8: 'Float64',
};
const PLY_TYPES = {
  i1: 'char',
  u1: 'uchar',
  i2: 'short',
  u2: 'ushort',
  i4: 'int',
  u4: 'uint',
  f4: 'float',
  f8: 'double',
};

export const join = (...parts) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part)));

export const textRows = (rows, between = ' ') =>
  rows.map((row) => `${row.join(between)}\n`).join('');

export function records(types, rows, little = true) {
  const bytes = Buffer.alloc(rows.length * types.reduce((sum, type) => sum + Number(type[1]), 0));
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const setters = types.map((type) => view[`set${SETTERS[type]}`].bind(view));
  let at = 0;
  for (const row of rows) {
    types.forEach((type, k) => {
      setters[k](at, type === 'i8' ? BigInt(row[k]) : row[k], little);
      at += Number(type[1]);
    });
  }
  return bytes;
}

/** `fields` maps each name to its type. */
export function ply(encoding, fields, rows, { faces = [], facesFirst = false } = {}) {
  const body = (types, values) =>
    encoding === 'ascii' ? textRows(values) : records(types, values, encoding.includes('little'));
  const properties = Object.entries(fields)
    .map(([name, type]) => `property ${PLY_TYPES[type]} ${name}\n`)
    .join('');
  const elements = [
    [`element vertex ${rows.length}\n${properties}`, body(Object.values(fields), rows)],
    [
      `element face ${faces.length}\nproperty list uchar int vertex_indices\n`,
      join(...faces.map((face) => body(['u1', ...face.map(() => 'i4')], [[face.length, ...face]]))),
    ],
  ];
  if (facesFirst) elements.reverse();
  return join(
    `ply\nformat ${encoding} 1.0\n`,
    ...elements.map(([head]) => head),
    'end_header\n',
    ...elements.map(([, data]) => data),
  );
}

/** LZF with literals, and references for runs of one byte. */
function lzf(bytes) {
  const out = Buffer.alloc(2 * bytes.length);
  let to = 0;
  for (let at = 0, length; at < bytes.length; at += length) {
    for (length = 0; at > 0 && length < 264 && bytes[at + length] === bytes[at - 1];) length++;
    if (length >= 3) {
      for (const byte of length < 9 ? [(length - 2) << 5, 0] : [7 << 5, length - 9, 0])
        out[to++] = byte;
    } else {
      length = Math.min(32, bytes.length - at);
      out[to++] = length - 1;
      to += bytes.copy(out, to, at, at + length);
    }
  }
  return out.subarray(0, to);
}

const byColumn = (types, rows, little) =>
  join(
    ...types.map((type, k) =>
      records(
        [type],
        rows.map((row) => [row[k]]),
        little,
      ),
    ),
  );

export function pcd(encoding, fields, rows, { height = 1 } = {}) {
  const types = Object.values(fields);
  const list = (form) => types.map(form).join(' ');
  const header =
    `# .PCD v0.7\nVERSION 0.7\nFIELDS ${Object.keys(fields).join(' ')}\nSIZE ${list((type) => type[1])}\n` +
    `TYPE ${list((type) => type[0].toUpperCase())}\nCOUNT ${list(() => 1)}\nWIDTH ${rows.length / height}\nHEIGHT ${height}\n` +
    `POINTS ${rows.length}\nDATA ${encoding}\n`;
  if (encoding !== 'binary_compressed')
    return join(header, encoding === 'ascii' ? textRows(rows) : records(types, rows));
  const columns = byColumn(types, rows, true);
  const packed = lzf(columns);
  return join(header, records(['u4', 'u4'], [[packed.length, columns.length]]), packed);
}

export function npyHeader(descr, shape, fortran = false) {
  const text = `{'descr': ${descr}, 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }\n`;
  return join(
    Buffer.from([0x93]),
    'NUMPY',
    records(['u1', 'u1', 'u2'], [[1, 0, text.length]]),
    text,
  );
}

export function npy(type, rows, { little = true, fortran = false } = {}) {
  const header = npyHeader(
    `'${little ? '<' : '>'}${type}'`,
    [rows.length, rows[0].length],
    fortran,
  );
  return join(
    header,
    (fortran ? byColumn : records)(
      rows[0].map(() => type),
      rows,
      little,
    ),
  );
}

export const LAS_SCALE = 1 / 1024;
export const LAS_OFFSET = [500_000, 4_000_000, 0];

function lasRecord([userId, recordId, content], lengthType) {
  const data = join(content);
  const sizes = records(['u2', lengthType], [[recordId, data.length]]);
  return join('\0\0', userId.padEnd(16, '\0'), sizes, Buffer.alloc(32), data);
}

/** Rows are x, y, z, and then red, green and blue. `labels` go in a `plane` field after three undocumented bytes. */
export function las(rows, { minor = 2, format = 0, labels, vlrs = [], evlrs = [] } = {}) {
  const base = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67][format];
  const red = { 2: 20, 3: 28, 5: 28, 7: 30, 8: 30, 10: 30 }[format];
  const length = base + (labels ? 7 : 0);
  const header = Buffer.alloc([227, 227, 227, 235, 375, 393][minor]);
  const vlr = Buffer.alloc(labels ? 54 + 2 * 192 : 0);
  if (labels) {
    vlr.write('LASF_Spec', 2);
    vlr.set(records(['u2', 'u2'], [[4, 2 * 192]]), 18);
    vlr[54 + 3] = 3;
    vlr[54 + 192 + 2] = 6;
    vlr.write('plane', 54 + 192 + 4);
  }
  const before = join(vlr, ...vlrs.map((record) => lasRecord(record, 'u2')));
  header.write('LASF');
  header.set([1, minor], 24);
  const counts = [
    header.length,
    header.length + before.length,
    vlrs.length + (labels ? 1 : 0),
    format,
    length,
    format < 6 ? rows.length : 0,
  ];
  header.set(records(['u2', 'u4', 'u4', 'u1', 'u2', 'u4'], [counts]), 94);
  header.set(records(['f8', 'f8', 'f8'], [[LAS_SCALE, LAS_SCALE, LAS_SCALE], LAS_OFFSET]), 131);
  if (minor >= 4) header.writeBigUInt64LE(BigInt(rows.length), 247);
  const body = Buffer.alloc(length * rows.length);
  rows.forEach((row, i) => {
    for (let k = 0; k < 3; k++) {
      body.writeInt32LE(Math.round((row[k] - LAS_OFFSET[k]) / LAS_SCALE), i * length + 4 * k);
      if (red) body.writeUInt16LE(row[3 + k] ?? 0, i * length + red + 2 * k);
    }
    if (labels) body.writeInt32LE(labels[i], i * length + base + 3);
  });
  if (evlrs.length > 0)
    header.set(records(['i8', 'u4'], [[counts[1] + body.length, evlrs.length]]), 235);
  return join(header, before, body, ...evlrs.map((record) => lasRecord(record, 'i8')));
}

/** Points at UTM size that every format above holds exactly in f64. */
export const surveyRows = (count) =>
  Array.from({ length: count }, (_, i) => [
    500_000.125 + ((i * 7919) % 100_003) / 8,
    4_000_000.25 + ((i * 104_729) % 99_991) / 4,
    ((i * 31) % 997) / 2 - 20.5,
  ]);
