import ts from 'typescript';
import { jump } from './conditions.mjs';
import { condition, expression, statementCode } from './expressions.mjs';
import { binary } from './operators.mjs';
import { bind, targetsIn } from './patterns.mjs';
import { element, fixedPlace, lengthOf } from './places.mjs';
import { DIM, INT } from './reps.mjs';
import { declarations, statement } from './statements.mjs';
import { constant, isConstant, kept } from './values.mjs';
import { block, I64, local, loop, NOTHING } from './wasm.mjs';

const { SyntaxKind: Kind } = ts;

/** `test`, `body` and `step` compile the parts of a turn. The test comes last, as V8 lifts code only out of such loops. */
function repeat(scope, { test, body, step = () => [], isTestedFirst = true }) {
  const [end, start, next] = [{}, {}, {}];
  scope.target.depth++;
  const [goesOn, advance] = [test(), step()];
  scope.loops.push({ end, next });
  const turn = block(next, NOTHING, body());
  scope.loops.pop();
  scope.target.depth--;
  const guard = isTestedFirst ? jump(goesOn, end, false) : [];
  return block(end, NOTHING, [guard, loop(start, [turn, advance, jump(goesOn, start, true)])]);
}

/** Loops over coordinates are written out, which makes their indices constants. So are those over a matrix, if the body has few characters. */
const [MOST_UNROLLED, SHORT_BODY] = [DIM * DIM + 1, 140];

const termsOf = (node) =>
  node?.operatorToken?.kind === Kind.CommaToken ? [...termsOf(node.left), node.right] : [node];

/** Whether `node` uses a name that `list` declares. */
function mentions(node, list) {
  const declares = ({ name }) =>
    name.elements ? name.elements.some(declares) : name.text === node.text;
  return ts.isIdentifier(node)
    ? list.declarations.some(declares)
    : ts.forEachChild(node, (child) => mentions(child, list));
}

/** The values of a loop's first variable, where it counts by ones between two constants that lie close. */
function turnsOf(scope, { initializer, condition: test, incrementor, statement: body }) {
  const [counter] = initializer?.declarations ?? [];
  const [step, ...others] = termsOf(incrementor);
  const name = counter?.name.text;
  if (!name || test?.left?.text !== name || step?.operand?.text !== name) return undefined;
  if ([body, ...others].some((node) => targetsIn(node).has(name))) return undefined;
  const operator = ts.tokenToString(test.operatorToken.kind);
  if (!['<', '<=', '>', '>='].includes(operator) || mentions(test.right, initializer))
    return undefined;
  const [first, bound] = [expression(scope, counter.initializer), expression(scope, test.right)];
  if (!isConstant(first) || !isConstant(bound)) return undefined;
  const turns = [];
  for (
    let k = first.constant;
    binary(scope, operator, constant(k), bound).constant;
    k += step.operator === Kind.PlusPlusToken ? 1 : -1
  )
    if (turns.push(k) > (body.end - body.pos < SHORT_BODY ? MOST_UNROLLED : DIM)) return undefined;
  return turns;
}

function unrolled(scope, { initializer, incrementor, statement: body }, turns) {
  const [counter, ...others] = initializer.declarations;
  const count = (k) => scope.places.set(counter, fixedPlace(constant(k)));
  count(turns[0] ?? 0);
  const [end, code] = [{}, declarations(scope, { declarations: others })];
  for (const k of turns) {
    const next = {};
    count(k);
    scope.loops.push({ end, next });
    code.push(block(next, NOTHING, statement(scope, body)));
    scope.loops.pop();
    code.push(
      termsOf(incrementor)
        .slice(1)
        .map((each) => statementCode(scope, each)),
    );
  }
  return block(end, NOTHING, code);
}

export function forStatement(scope, node) {
  const turns = turnsOf(scope, node);
  if (turns) return unrolled(scope, node, turns);
  const { initializer, condition: test, incrementor, statement: body } = node;
  const first = !initializer
    ? []
    : (ts.isVariableDeclarationList(initializer) ? declarations : statementCode)(
        scope,
        initializer,
      );
  return [
    first,
    repeat(scope, {
      test: () => (test ? condition(scope, test) : constant(true)),
      body: () => statement(scope, body),
      step: () => (incrementor ? statementCode(scope, incrementor) : []),
    }),
  ];
}

export function forOf(scope, node) {
  const slot = scope.newLocal(I64);
  const index = { rep: INT, code: local.get(slot) };
  const setup = [constant(0).code, local.set(slot)];
  const array = kept(scope, expression(scope, node.expression), setup);
  const body = () => {
    const code = [];
    bind(scope, node.initializer.declarations[0], element(scope, array, index).get(), code);
    return [code, statement(scope, node.statement)];
  };
  const step = () => [binary(scope, '+', index, constant(1)).code, local.set(slot)];
  return [
    setup,
    repeat(scope, { test: () => binary(scope, '<', index, lengthOf(array)), body, step }),
  ];
}

export function whileStatement(scope, node) {
  return repeat(scope, {
    test: () => condition(scope, node.expression),
    body: () => statement(scope, node.statement),
    isTestedFirst: ts.isWhileStatement(node),
  });
}
