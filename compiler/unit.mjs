import ts from 'typescript';
import { Layout } from './layout.mjs';
import { LOWEST_DATA } from './places.mjs';
import { FLOAT, INT, refuse } from './reps.mjs';
import { F64 } from './wasm.mjs';

/** Where a module's variables lie, as in prelude/heap.ts: references, and then numbers. */
const [FIRST_REFERENCE, END_REFERENCES, FIRST_NUMBER] = [512, 1024, 2048];

/** All the code of one WebAssembly module. It is compiled in passes, until one learns nothing that changes the code. */
export class Unit {
  layout = new Layout();
  /** The keys of the cells that have been given a FLOAT. */
  floats = new Set();
  /** How each local variable is represented. */
  variables = new Map();
  #grown = new Map();
  #ids = new Map();
  #imports = new Map();

  /** Where it `isChecked`, the code traps on an index out of bounds and on a property of undefined. */
  constructor(program, preludeFiles, isChecked) {
    this.checker = program.getTypeChecker();
    this.isChecked = isChecked;
    this.preludeFiles = preludeFiles.map((path) => program.getSourceFile(path));
    const functions = this.preludeFiles.flatMap(({ statements }) =>
      statements.filter(ts.isFunctionDeclaration),
    );
    this.prelude = new Map(functions.map((each) => [each.name.text, each]));
  }

  startPass() {
    this.layout.settle();
    Object.assign(this, {
      functions: new Map(),
      statics: new Map(),
      initialisers: [],
      heapStart: [],
    });
    Object.assign(this, {
      staticEnd: LOWEST_DATA,
      reference: FIRST_REFERENCE,
      number: FIRST_NUMBER,
    });
    this.hasLearnt = false;
  }

  idOf(node) {
    if (!this.#ids.has(node)) this.#ids.set(node, this.#ids.size);
    return this.#ids.get(node);
  }

  declarationOf(symbol) {
    const isAlias = symbol?.flags & ts.SymbolFlags.Alias;
    return (isAlias ? this.checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
  }

  isPrelude(node) {
    return this.preludeFiles.includes(node.getSourceFile());
  }

  isKeptApart(declaration) {
    return ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === 'noinline');
  }

  /** A number in memory is an INT until some code stores a FLOAT in a cell with its key. */
  cellRep(key, declared) {
    return declared === FLOAT && !this.floats.has(key) ? INT : declared;
  }

  widenCell(key) {
    this.hasLearnt ||= !this.floats.has(key);
    this.floats.add(key);
  }

  /** The kinds of storage whose lists a function may lengthen, itself or by a call. That moves their elements. */
  grownBy(key) {
    if (!this.#grown.has(key)) this.#grown.set(key, new Set());
    return this.#grown.get(key);
  }

  noteGrowth({ grown }, kinds) {
    for (const kind of kinds) {
      this.hasLearnt ||= !grown.has(kind);
      grown.add(kind);
    }
  }

  imported(name, arity) {
    if (!this.#imports.has(name))
      this.#imports.set(name, { name, parameters: new Array(arity).fill(F64), result: F64 });
    return this.#imports.get(name);
  }

  /** The address of some bytes below the heap. */
  reserve(bytes) {
    const address = this.staticEnd;
    this.staticEnd += 16 * Math.ceil(bytes / 16);
    return address;
  }

  reserveCell({ isReference }) {
    if (this.reference === END_REFERENCES) refuse('The modules keep too many arrays');
    const address = isReference ? this.reference : this.number;
    if (isReference) this.reference += 4;
    else this.number += 8;
    return address;
  }
}
