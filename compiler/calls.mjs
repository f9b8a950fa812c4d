// Calls. A function is compiled once for each kind of arguments that it gets. It is inlined if it is small and has no loop, and
// always if it is a callback or takes one, so no closure is ever made.
import ts from 'typescript';
import { arrayMethod, builtin, INTRINSICS } from './builtins.mjs';
import { expression } from './expressions.mjs';
import { Locals } from './locals.mjs';
import { bind } from './patterns.mjs';
import { asDeclared, field } from './places.mjs';
import { DIM, FUNCTION, isDim, RECORD, refuse, repOf } from './reps.mjs';
import { Scope } from './scope.mjs';
import { functionBody } from './statements.mjs';
import { after, constant, convert, inLocal, kept, NO_REFERENCE } from './values.mjs';
import { bytesOf, call, hasLoop } from './wasm.mjs';

/** In bytes of code. V8 does not inline WebAssembly itself. It optimises a whole function for one busy loop, so those stay apart. */
const MOST_INLINED = 450;

/** A constructor first sets the properties that have an initialiser or are parameters. */
function initialise(scope, constructor, code) {
  const type = scope.checker.getDeclaredTypeOfSymbol(constructor.parent.symbol);
  const set = (name, value) => code.push(field(scope, scope.self, type, name.text).set(value));
  for (const each of constructor.parent.members.filter(ts.isPropertyDeclaration))
    if (each.initializer) set(each.name, expression(scope, each.initializer));
  for (const each of constructor.parameters)
    if (ts.isParameterPropertyDeclaration(each, constructor))
      set(each.name, scope.placeOf(each).get());
}

/** `args` are stable. */
function enter(scope, declaration, args, setup, settled) {
  declaration.parameters.forEach((parameter, k) => {
    if (parameter.dotDotDotToken) refuse('Rest parameters are not compiled');
    const given =
      args[k] ?? (parameter.initializer ? expression(scope, parameter.initializer) : NO_REFERENCE);
    bind(scope, parameter, given, setup);
  });
  if (ts.isConstructorDeclaration(declaration)) initialise(scope, declaration, setup);
  return after(setup, functionBody(scope, declaration, settled));
}

const nameOf = ({ name, parent }) => name?.text ?? parent.name?.text ?? 'callback';

/** A WebAssembly function. `build` gets its scope, its arguments and code to add to, and gives its result. */
export function define(unit, key, name, reps, build) {
  const target = { name, parameters: reps.map(({ type }) => type), isOpen: true };
  target.grown = unit.grownBy(key);
  unit.functions.set(key, target);
  do {
    Object.assign(target, { locals: new Locals(reps.length), depth: 0, isStale: false });
    const [scope, setup] = [new Scope(unit, target, key), []];
    const args = reps.map((rep, k) => inLocal(scope, rep, k, setup));
    const value = build(scope, args, setup);
    target.rep = target.promised ?? value.rep;
    target.code = convert(value, target.rep);
  } while (target.isStale);
  const isSmall = !hasLoop(target.code) && bytesOf(target.code).length <= MOST_INLINED;
  return Object.assign(target, { result: target.rep.type, isSmall, isOpen: false });
}

function instanceOf(unit, declaration, reps, hasSelf) {
  const { checker } = unit;
  const key = `${unit.idOf(declaration)}(${reps.map(({ name }) => name)})`;
  const known = unit.functions.get(key);
  // It calls itself, before its body has shown what it gives.
  if (known?.isOpen) {
    known.promised = repOf(
      checker,
      checker.getSignatureFromDeclaration(declaration).getReturnType(),
    );
    known.rep = known.promised;
  }
  return (
    known ??
    define(unit, key, nameOf(declaration), reps, (scope, args, setup) => {
      if (hasSelf) scope.self = args.shift();
      return enter(scope, declaration, args, setup, () => scope.target.promised);
    })
  );
}

/** `callee` has a `declaration`, and a `scope` if it is a callback. `site` is the node of the call. */
export function callFunction(scope, callee, given, site, self) {
  const { unit, target } = scope;
  const { declaration } = callee;
  const { parameters } = declaration;
  const args = given
    .slice(0, parameters.length)
    .map((value, k) => asDeclared(scope, parameters[k], value));
  if (isDim(declaration) && !unit.isChecked) return constant(DIM);
  if (declaration === unit.prelude.get('lengthen')) unit.noteGrowth(target, [args[0].rep.stored]);
  const all = self ? [self, ...args] : args;
  if (!callee.scope && all.every(({ rep }) => rep.type)) {
    const instance = instanceOf(
      unit,
      declaration,
      all.map(({ rep }) => rep),
      Boolean(self),
    );
    unit.noteGrowth(target, instance.grown);
    if (instance.promised || !instance.isSmall || unit.isKeptApart(declaration))
      return { rep: instance.rep, code: [all.map(({ code }) => code), call(instance)] };
  }
  const path = `${scope.path}>${site.pos}-${site.end}:${unit.idOf(declaration)}`;
  if (path.length > 4000) refuse('A callback cannot call itself');
  const setup = [];
  const inner = new Scope(unit, target, path, callee.scope, self && kept(scope, self, setup));
  return enter(
    inner,
    declaration,
    args.map((value) => kept(scope, value, setup)),
    setup,
  );
}

/** Calls a function of compiler/prelude/. */
export function callPrelude(scope, name, args, site) {
  const declaration = scope.unit.prelude.get(name) ?? refuse(`${name} is not compiled`);
  return callFunction(scope, { declaration }, args, site ?? declaration);
}

export function invocation(scope, node) {
  const { expression: callee } = node;
  const known = builtin(scope, node);
  if (known) return known;
  const args = () => node.arguments.map((each) => expression(scope, each));
  let value;
  if (ts.isPropertyAccessExpression(callee)) {
    if (callee.questionDotToken) refuse('Optional chains are not compiled');
    const owner = expression(scope, callee.expression);
    if (owner.rep.stored) return arrayMethod(scope, owner, callee.name.text, node);
    if (owner.rep === RECORD) value = owner.member(callee.name.text).get();
    else {
      const declaration = scope.declarationOf(callee.name);
      if (!ts.isMethodDeclaration(declaration)) refuse('Only the methods of classes are compiled');
      return callFunction(scope, { declaration }, args(), node, owner);
    }
  } else value = expression(scope, callee);
  if (value.rep !== FUNCTION) refuse(`A ${value.rep.name} cannot be called`);
  if (!value.declaration.body) return INTRINSICS[value.declaration.name.text](scope, ...args());
  return callFunction(scope, value, args(), node);
}
