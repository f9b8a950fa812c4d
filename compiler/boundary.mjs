// Writes the JavaScript that calls a compiled function: data is copied in and out, and an instance of a class stays in its arena.
// It runs on src/arena/arena.ts.
import ts from 'typescript';
import { fieldsOf, headerOf } from './allocation.mjs';
import {
  BOOL,
  DIM,
  FLOAT,
  INT,
  isBorrowed,
  isDim,
  isInt,
  OBJECT,
  refuse,
  repOf,
  VOID,
} from './reps.mjs';

const isClass = (type) => Boolean(type.symbol?.flags & ts.SymbolFlags.Class);

export class Boundary {
  #helpers = new Map();
  #lines = [];

  constructor(unit) {
    this.unit = unit;
    this.checker = unit.checker;
  }

  addFunction(name, barrel, declaration) {
    const { checker } = this;
    const parameters = declaration.parameters.map((each) => checker.getTypeAtLocation(each));
    const result = checker.getSignatureFromDeclaration(declaration).getReturnType();
    const names = parameters.map((_, k) => `a${k}`);
    const owner = names[parameters.findIndex(isClass)];
    const lowered = parameters.map((type, k) => this.#lower(type, names[k]));
    const lifted = this.#lift(
      result,
      `arena.refresh(arena.exports.${name}(${lowered}))`,
      declaration,
    );
    const dims = declaration.parameters.flatMap((each, k) => {
      if (isDim(each)) return [names[k]];
      const own = parameters[k].getProperties().filter((symbol) => isDim(symbol.declarations?.[0]));
      return own.map((symbol) => `${names[k]}.${symbol.name}`);
    });
    const borrowed = [...dims.map((dim) => `${dim} === ${DIM}`), 'arenas.borrow()'].join(' && ');
    this.#lines.push(`export function ${name}(${names}) {
  const arena = ${owner ? `arenaOf(${owner})` : borrowed};
  return arena ? arena.run(() => ${lifted}) : plain${barrel}.${name}(${names});
}`);
  }

  /** A module that lies in src/. */
  source(barrels, binaryPath) {
    return [
      `import { arenaOf, Handle } from './arena/arena.ts';`,
      `import { Arenas } from './arena/arenas.ts';`,
      `import binary from ${JSON.stringify(binaryPath)};`,
      ...barrels.map((path, k) => `import * as plain${k} from ${JSON.stringify(path)};`),
      'const arenas = new Arenas(binary);',
      ...this.#lines,
    ].join('\n');
  }

  /** The name of a function that is written once for each type. */
  #helper(verb, type, write) {
    const key = `${verb}${this.unit.idOf(type)}`;
    if (!this.#helpers.has(key)) {
      this.#helpers.set(key, true);
      this.#lines.push(write(key));
    }
    return key;
  }

  /** JavaScript for what WebAssembly is given in place of `value`. */
  #lower(declared, value) {
    const rep = repOf(this.checker, declared);
    if (rep === FLOAT) return value;
    if (rep === BOOL) return `(${value} ? 1 : 0)`;
    const type = this.checker.getNonNullableType(declared);
    const write = (name) =>
      `function ${name}(arena, value) {\n  if (!value) return 0;\n  ${this.#lowering(type, rep)}\n}`;
    return `${this.#helper('lower', type, write)}(arena, ${value})`;
  }

  #lowering(type, rep) {
    if (isClass(type)) return 'return arena.addressOf(value);';
    if (rep.element?.rank > BOOL.rank)
      return `return arena.lowerNumbers(value, ${rep.grows ? 'Float64Array' : rep.name}, ${rep.tag});`;
    if (rep.element)
      return `return arena.lowerList(value, ${rep.tag}, (item) => ${this.#lower(type.getNumberIndexType(), 'item')});`;
    if (rep !== OBJECT) refuse(`A ${rep.name} cannot be given to compiled code`);
    const { unit, checker } = this;
    const fields = fieldsOf(unit, type);
    const [size, mask] = headerOf(unit, fields);
    const stores = fields.map(({ symbol, name, key, rep: declared }) => {
      if (declared === FLOAT && ![isInt, isDim].some((is) => is(symbol.declarations?.[0])))
        unit.widenCell(key);
      const word = this.#lower(checker.getTypeOfSymbol(symbol), `value.${name}`);
      return `arena.set${this.#cellKind(key, declared)}(at + ${unit.layout.offsetOf(key)}, ${word});`;
    });
    return [`const at = arena.newObject(${size}, ${mask});`, ...stores, 'return at;'].join('\n  ');
  }

  #cellKind(key, declared) {
    const rep = this.unit.cellRep(key, declared);
    return rep === INT ? 'Int' : rep === FLOAT ? 'Float' : 'Word';
  }

  /** JavaScript for the value that WebAssembly gave as `given`. */
  #lift(declared, given, declaration) {
    const rep = repOf(this.checker, declared);
    if (isBorrowed(declaration)) return `arena.view(${given}, ${rep.name})`;
    if (rep === FLOAT || rep === VOID) return given;
    if (rep === BOOL) return `${given} !== 0`;
    const type = this.checker.getNonNullableType(declared);
    const write = (name) =>
      `function ${name}(arena, at) {\n  return at ? ${this.#lifting(type, rep)} : undefined;\n}`;
    return `${this.#helper('lift', type, write)}(arena, ${given})`;
  }

  #lifting(type, rep) {
    if (rep.element?.rank > BOOL.rank)
      return rep.grows ? 'arena.liftNumbers(at)' : `arena.view(at, ${rep.name}).slice()`;
    if (rep.element)
      return `arena.liftList(at, (item) => ${this.#lift(type.getNumberIndexType(), 'item')})`;
    const { unit, checker } = this;
    const isPublic = ({ symbol }) =>
      !symbol.declarations ||
      !(ts.getCombinedModifierFlags(symbol.declarations[0]) & ts.ModifierFlags.Private);
    const reads = () =>
      fieldsOf(unit, type)
        .filter(isPublic)
        .map(({ symbol, name, key, rep: declared }) => {
          const word = `arena.get${this.#cellKind(key, declared)}(at + ${unit.layout.offsetOf(key)})`;
          return [
            name,
            this.#lift(checker.getTypeOfSymbol(symbol), word, symbol.declarations?.[0]),
          ];
        });
    if (!isClass(type))
      return `{ ${reads()
        .map(([name, read]) => `${name}: ${read}`)
        .join(', ')} }`;
    const getter = ([name, read]) =>
      `  get ${name}() { return this.$read((arena, at) => ${read}); }`;
    const write = (name) => `class ${name} extends Handle {\n${reads().map(getter).join('\n')}\n}`;
    return `new ${this.#helper(type.symbol.name, type, write)}(arena, at)`;
  }
}
