import ts from 'typescript';
import { refuse, repOf, Unsupported } from './reps.mjs';
import { staticPlace } from './statics.mjs';

/**
 * The body of one source function, as part of the WebAssembly function `target`. Several share a target, since callbacks
 * and small functions are inlined.
 */
export class Scope {
  /** From declarations to places, which are described in places.mjs. */
  places = new Map();
  /** For each loop around the statement at hand, the labels for `break` and `continue`. */
  loops = [];
  /** The label for `return`, and each returned value with the code that is to convert it. */
  exit = {};
  returns = [];

  /** `path` names it among all inlined bodies. `outer` is the scope that a callback was written in. */
  constructor(unit, target, path, outer, self = outer?.self) {
    Object.assign(this, { unit, checker: unit.checker, target, path, outer, self });
  }

  newLocal(type) {
    return this.target.locals.take(type);
  }

  placeOf(declaration) {
    return (
      this.places.get(declaration) ??
      (this.outer ? this.outer.placeOf(declaration) : staticPlace(this.unit, declaration))
    );
  }

  declarationOf(node) {
    const symbol =
      ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node
        ? this.checker.getShorthandAssignmentValueSymbol(node.parent)
        : this.checker.getSymbolAtLocation(node);
    return this.unit.declarationOf(symbol) ?? refuse(`${node.getText()} is not declared`);
  }

  typeOf(node) {
    return this.checker.getNonNullableType(this.checker.getTypeAtLocation(node));
  }

  repAt(node) {
    return repOf(this.checker, this.checker.getTypeAtLocation(node));
  }
}

/** Runs `compile`, and gives a fault the place of `node` unless it has one. */
export function located(node, compile) {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    const file = node.getSourceFile();
    const { line } = file.getLineAndCharacterOfPosition(node.getStart());
    const source = node.getText().split('\n')[0];
    throw new SyntaxError(`${file.fileName}:${line + 1}: ${error.message}: ${source}`, {
      cause: error,
    });
  }
}
