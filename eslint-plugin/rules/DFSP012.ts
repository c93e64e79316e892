import { libraryCalls, type LibraryCall } from '../api-calls/library-calls.js';
import { slotOfType } from '../api-calls/slot-of-type.js';
import { accessOn, callOf, findAll, unwrapped, wrapped } from '../program/nodes.js';
import type { TypedFile } from '../program/typed-file.js';
import { alternativesOf, methodsOf, signatureOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import { createRule, type Edit, type Finding } from './create-rule.js';

interface Counterpart {
  readonly method: string;
  /** Whether it gives a query, which still needs `toArray()`, or is itself an action. */
  readonly gives?: 'query' | 'result';
}

/** What each member of an array is on a query. One with `gives` takes the same lambda. */
const COUNTERPARTS = new Map<string, Counterpart>([
  ['filter', { method: 'where', gives: 'query' }],
  ['map', { method: 'select', gives: 'query' }],
  ['flatMap', { method: 'selectMany', gives: 'query' }],
  ['some', { method: 'any', gives: 'result' }],
  ['every', { method: 'all', gives: 'result' }],
  ['find', { method: 'firstOrNull', gives: 'result' }],
  ['length', { method: 'count', gives: 'result' }],
  ['0', { method: 'firstOrNull', gives: 'result' }],
  ['at', { method: 'take' }],
  ['slice', { method: 'take' }],
  ['sort', { method: 'orderBy' }],
  ['toSorted', { method: 'orderBy' }],
  ['reduce', { method: 'sum' }],
]);

export const DFSP012 = createRule({
  name: 'DFSP012',
  level: 'warning',
  description: 'Warn of `toArray()` followed at once by work that the query could do',
  messages: {
    local:
      '`toArray()` brings every row into this process before `{{member}}` runs. Let Spark do the ' +
      'work, with a query method such as `{{method}}`.',
  },
  suggestions: { useQuery: 'Use `{{method}}` on the query.' },
  *check(file) {
    for (const call of libraryCalls(file)) {
      const rows = call.name.text === 'toArray' ? rowsOf(call.node) : undefined;
      const finding = rows && findLocalWork(call, rows, file);
      if (finding) yield finding;
    }
  },
});

/** The array that a promise gives: `await promise`, or the only use of `rows` in `.then(rows => …)`. */
function rowsOf(promise: ts.Node): ts.Node | undefined {
  const { parent } = wrapped(promise);
  if (ts.isAwaitExpression(parent)) return parent;

  const then = accessOn(promise);
  const call = then?.name.text === 'then' ? callOf(then) : undefined;
  const callback = call && ts.isCallExpression(call) ? call.arguments[0] : undefined;
  if (!callback || !ts.isArrowFunction(callback)) return undefined;
  const name = callback.parameters[0]?.name.getText();
  const uses = findAll(callback.body, ts.isIdentifier).filter(({ text }) => text === name);
  return uses.length === 1 ? uses[0] : undefined;
}

function findLocalWork(
  call: LibraryCall,
  rows: ts.Node,
  file: TypedFile,
): Finding<'local' | 'useQuery'> | undefined {
  const access = wrapped(rows).parent;
  const isIndexed = ts.isElementAccessExpression(access) && access.expression === wrapped(rows);
  const key = isIndexed ? access.argumentExpression : accessOn(rows)?.name;
  if (!key || (isIndexed && !ts.isNumericLiteral(key))) return undefined;
  const counterpart = COUNTERPARTS.get(key.getText());
  if (!counterpart || mustRunHere(access, file)) return undefined;

  const { method } = counterpart;
  const edit = ts.isAwaitExpression(rows) ? rewrite(call, access, counterpart) : undefined;
  return {
    node: key,
    messageId: 'local',
    data: { member: isIndexed ? `[${key.getText()}]` : key.getText(), method },
    suggestions: edit ? [{ messageId: 'useQuery', data: { method }, edits: [edit] }] : [],
  };
}

/** Whether the callback gives what a query cannot: nothing, or an object with methods, such as a promise. */
function mustRunHere(access: ts.Node, file: TypedFile): boolean {
  const { checker } = file;
  const call = callOf(access);
  const callback = call && ts.isCallExpression(call) ? call.arguments[0] : undefined;
  const result =
    callback && signatureOf(checker.getTypeAtLocation(callback), checker)?.getReturnType();
  if (!result) return false;
  return (
    result === checker.getVoidType() ||
    alternativesOf(result, checker).some(type => {
      const column = slotOfType(type, file).type;
      return column.kind === 'struct' && !column.tuple && methodsOf(type).length > 0;
    })
  );
}

function rewrite(
  call: LibraryCall,
  access: ts.Node,
  { method, gives }: Counterpart,
): Edit | undefined {
  const whole = callOf(access) ?? access;
  const args = ts.isCallExpression(whole) ? whole.arguments : [];
  const takesLambda = whole !== access;
  if (!ts.isIdentifier(call.name)) return undefined;
  if (!gives || (takesLambda && !isRowLambda(args))) return undefined;
  if (!takesLambda && ts.isPropertyAccessExpression(access) && method !== 'count') return undefined;
  if (gives === 'result' && call.args.length > 0) return undefined;

  const { text } = access.getSourceFile();
  const query = text.slice(call.node.getStart(), call.name.getStart());
  const step = `${method}(${args[0]?.getText() ?? ''})`;
  const action = gives === 'query' ? `.${text.slice(call.name.getStart(), call.node.end)}` : '';
  const awaited = `await ${query}${step}${action}`;
  const { parent } = whole;
  const bindsTighter =
    (ts.isLeftHandSideExpression(parent) && parent.getStart() === whole.getStart()) ||
    (ts.isBinaryExpression(parent) &&
      parent.operatorToken.kind === ts.SyntaxKind.AsteriskAsteriskToken);
  return [whole.getStart(), whole.end, bindsTighter ? `(${awaited})` : awaited];
}

/** A query passes no index and takes no `thisArg`. */
function isRowLambda([first, ...rest]: readonly ts.Expression[]): boolean {
  const lambda = first && unwrapped(first);
  if (!lambda || rest.length > 0) return false;
  if (!ts.isArrowFunction(lambda) && !ts.isFunctionExpression(lambda)) return false;
  return lambda.parameters.length <= 1;
}
