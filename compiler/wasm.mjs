// WebAssembly's binary format. Code is a nested array of bytes, and of nodes for what is numbered only at the end.
export const [I32, I64, F64, NOTHING] = [0x7f, 0x7e, 0x7c, 0x40];

const numbered = (first, names) =>
  Object.fromEntries(names.split(' ').map((name, k) => [name, first + k]));
const COMPARISONS = 'eqz eq ne lt ltu gt gtu le leu ge geu';
const INTEGER_ARITHMETIC = 'clz ctz popcnt add sub mul div divu rem remu and or xor shl shr shru';

export const i32 = {
  ...numbered(0x45, COMPARISONS),
  ...numbered(0x67, INTEGER_ARITHMETIC),
  wrap: 0xa7,
  load: 0x28,
  load8: 0x2c,
  load8u: 0x2d,
  store: 0x36,
  store8: 0x3a,
  const: (value) => [0x41, signed(BigInt(value | 0))],
};
export const i64 = {
  ...numbered(0x50, COMPARISONS),
  ...numbered(0x79, INTEGER_ARITHMETIC),
  extend: 0xac,
  extendu: 0xad,
  truncate: [0xfc, 6],
  bits: 0xbd,
  load: 0x29,
  store: 0x37,
  const: (value) => [0x42, signed(BigInt(value))],
};
export const f32 = { load: 0x2a, store: 0x38, demote: 0xb6 };
export const f64 = {
  ...numbered(0x61, 'eq ne lt gt le ge'),
  ...numbered(0x99, 'abs neg ceil floor trunc nearest sqrt add sub mul div min max'),
  fromWord: 0xb7,
  fromInt: 0xb9,
  fromBits: 0xbf,
  promote: 0xbb,
  load: 0x2b,
  store: 0x39,
  const: (value) => [0x44, ...new Uint8Array(Float64Array.of(value).buffer)],
};
/** `min` and `max` are the pseudo ones. */
export const f64x2 = {
  splat: [0xfd, 0x14],
  firstLane: [0xfd, 0x21, 0],
  or: [0xfd, 0x50],
  min: [0xfd, 0xf6, 1],
  max: [0xfd, 0xf7, 1],
};
export const local = {
  get: (index) => [0x20, unsigned(index)],
  set: (index) => [0x21, unsigned(index)],
};
export const memory = {
  size: [0x3f, 0],
  grow: [0x40, 0],
  copy: [0xfc, 10, 0, 0],
  fill: [0xfc, 11, 0],
};
export const [UNREACHABLE, DROP, SELECT] = [0x00, 0x1a, 0x1b];

export const access = (opcode, offset) => [opcode, 0, unsigned(offset)];
/** A label is any object. */
export const block = (label, type, body) => ({ opcode: 0x02, label, type, body });
export const loop = (label, body) => ({ opcode: 0x03, label, type: NOTHING, body });
export const when = (type, body, otherwise) => ({ opcode: 0x04, type, body, otherwise });
export const branch = (to) => ({ opcode: 0x0c, to });
export const branchIf = (to) => ({ opcode: 0x0d, to });
/** `callee` has `name`, `parameters` and `result`, and then `locals` and `code` unless it is imported. */
export const call = (callee) => ({ opcode: 0x10, callee });

export function hasLoop(code) {
  if (Array.isArray(code)) return code.some(hasLoop);
  return (
    code?.opcode === 0x03 || (code?.body !== undefined && hasLoop([code.body, code.otherwise]))
  );
}

function unsigned(value) {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)];
}

function signed(value) {
  const low = Number(value & 127n);
  return value >= -64n && value < 64n ? low : [low | 128, signed(value >> 7n)];
}

/** `indexOf` numbers a function. */
export function bytesOf(code, indexOf = () => 0) {
  const [bytes, labels] = [[], []];
  const emit = (part) => {
    if (typeof part === 'number') bytes.push(part);
    else if (Array.isArray(part)) part.forEach(emit);
    else if (part.callee) emit([part.opcode, unsigned(indexOf(part.callee))]);
    else if (part.to)
      emit([part.opcode, unsigned(labels.length - 1 - labels.lastIndexOf(part.to))]);
    else {
      labels.push(part.label);
      emit([part.opcode, part.type, part.body, part.otherwise ? [0x05, part.otherwise] : [], 0x0b]);
      labels.pop();
    }
  };
  emit(code);
  return bytes;
}

const vector = (items) => [unsigned(items.length), items];
const sized = (code, indexOf) => vector(bytesOf(code, indexOf));
const text = (name) => vector([...Buffer.from(name)]);

/** A module of `exported` and all that they call, with one memory. Its imports are from `Math`. */
export function assemble(exported, pages) {
  const reached = new Set(Object.values(exported));
  for (const { code } of reached) bytesOf(code ?? [], (callee) => reached.add(callee) && 0);
  const imported = [...reached].filter(({ code }) => !code);
  const defined = [...reached].filter(({ code }) => code);
  const all = [...imported, ...defined];
  const indexOf = (callee) => all.indexOf(callee);
  const section = (id, items) => [id, sized(vector(items))];
  const signature = ({ parameters, result }) => [
    0x60,
    vector(parameters),
    vector(result === NOTHING ? [] : [result]),
  ];
  const body = ({ locals, code }) =>
    sized([vector(locals.types.map((type) => [1, type])), code, 0x0b], indexOf);
  return Uint8Array.from(
    bytesOf([
      [0, ...Buffer.from('asm'), 1, 0, 0, 0],
      section(1, all.map(signature)),
      section(
        2,
        imported.map(({ name }, k) => [text('Math'), text(name), 0, unsigned(k)]),
      ),
      section(
        3,
        defined.map((each) => unsigned(indexOf(each))),
      ),
      section(5, [[0, unsigned(pages)]]),
      section(7, [
        [text('memory'), 2, 0],
        ...Object.entries(exported).map(([name, each]) => [text(name), 0, unsigned(indexOf(each))]),
      ]),
      section(10, defined.map(body)),
      // Names, for profiles and stack traces.
      [
        0,
        sized([
          text('name'),
          section(
            1,
            all.map(({ name }, k) => [unsigned(k), text(name)]),
          ),
        ]),
      ],
    ]),
  );
}
