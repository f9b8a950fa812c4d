// Compiles the functions that some modules export, with all that they call, to WebAssembly. docs/compiler.md describes it.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { Boundary } from './boundary.mjs';
import { callFunction, callPrelude, define } from './calls.mjs';
import { FLOAT, refuse, repOf, VOID } from './reps.mjs';
import { located } from './scope.mjs';
import { staticPlace } from './statics.mjs';
import { Unit } from './unit.mjs';
import { after, convert, toInt } from './values.mjs';
import { assemble, call, i64 } from './wasm.mjs';

const pathTo = (name) => fileURLToPath(new URL(name, import.meta.url)).replaceAll('\\', '/');
const PRELUDE = ['machine', 'heap', 'sweep', 'collect', 'arrays', 'numbers'].map((name) =>
  pathTo(`prelude/${name}.ts`),
);
/** What src/arena/arena.ts calls, with the arguments of each. */
const RUNTIME = { rawArray: 2, newObject: 2, hold: 1, held: 1, collectIfDue: 0, reset: 0 };
const PAGE = 2 ** 16;

function programOf(entries) {
  const options = {
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: [],
    strict: true,
    allowJs: true,
    maxNodeModuleJsDepth: 9,
  };
  const host = ts.createCompilerHost(options, true);
  // A dependency is compiled from its code, so its declarations are passed over.
  host.fileExists = (path) =>
    !/node_modules\/(?!typescript\/).*\.d\.ts$/.test(path) && ts.sys.fileExists(path);
  return ts.createProgram([...entries, ...PRELUDE], options, host);
}

/** A function that JavaScript can call: its numbers are all f64. */
function exported(unit, name, reps, result, build) {
  return define(unit, `export ${name}`, name, reps, (scope, args, setup) =>
    after(setup, { rep: result, code: convert(build(scope, args), result) }),
  );
}

function exportFunction(unit, boundary, symbol, barrel) {
  const { checker } = unit;
  return located(unit.declarationOf(symbol), () => {
    const { declaration } = staticPlace(unit, unit.declarationOf(symbol)).get();
    if (!declaration) refuse('Only functions can be exported');
    const parameters = declaration.parameters.map((each) => checker.getTypeAtLocation(each));
    const result = checker.getSignatureFromDeclaration(declaration).getReturnType();
    boundary.addFunction(symbol.name, barrel, declaration);
    const reps = parameters.map((type) => repOf(checker, type));
    return exported(unit, symbol.name, reps, repOf(checker, result), (scope, args) =>
      callFunction(scope, { declaration }, args, declaration),
    );
  });
}

function exportRuntime(unit, name, arity) {
  const result = arity ? FLOAT : VOID;
  return exported(unit, name, new Array(arity).fill(FLOAT), result, (scope, args) =>
    callPrelude(scope, name, args.map(toInt)),
  );
}

/** Gives the module's `binary`, and a `boundary` that can write the JavaScript around it. */
export function compile(entries, { isChecked = false } = {}) {
  const program = programOf(entries);
  const unit = new Unit(program, PRELUDE, isChecked);
  const { checker } = unit;
  for (;;) {
    unit.startPass();
    const boundary = new Boundary(unit);
    // First, as the modules' own initialisers take logarithms.
    const tables = exportRuntime(unit, 'fillTables', 0);
    unit.initialisers.push(call(tables));
    const functions = {};
    for (const [name, arity] of Object.entries(RUNTIME))
      functions[name] = exportRuntime(unit, name, arity);
    const names = entries.map((path, barrel) =>
      checker
        .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)))
        .filter((symbol) => unit.declarationOf(symbol))
        .map((symbol) => {
          if (functions[symbol.name])
            throw new SyntaxError(`Two compiled functions are named ${symbol.name}`);
          functions[symbol.name] = exportFunction(unit, boundary, symbol, barrel);
          return symbol.name;
        }),
    );
    functions.start = exported(unit, 'start', [], VOID, (scope) => {
      const seal = callPrelude(scope, 'seal', []);
      return after([unit.initialisers], seal);
    });
    if (unit.hasLearnt || unit.layout.isStale) continue;
    unit.heapStart.push(i64.const(unit.staticEnd));
    return { binary: assemble(functions, Math.ceil(unit.staticEnd / PAGE)), boundary, names, unit };
  }
}
