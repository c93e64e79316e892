import type { AnyNode } from 'acorn';
import { Untranslatable } from '../../expressions/ir/untranslatable.js';
import { callMethod } from '../../expressions/operations/members.js';
import { isNull, logical, not } from '../../expressions/primitives/logic.js';
import { literal } from '../../expressions/primitives/scalar.js';
import { evaluateArray, evaluateObject } from '../../expressions/translate/literals.js';
import type { Scope } from '../../expressions/translate/scope.js';
import { toExpression, toShape } from '../../expressions/translate/shape.js';
import type { Data } from '../../expressions/translate/value.js';
import { isPlain, types, type Slot } from '../../types/data-type.js';
import { inferExpression } from '../handoff/infer-result.js';
import { TEMPORARY } from '../handoff/node-part.js';
import { originalsIn } from '../handoff/originals.js';
import type { Cut, NodeCall, Wanted } from './cut.js';
import { sharing } from './declarations.js';
import { piecesOf, type ResultPiece } from './result-pieces.js';
import type { Piece, Read } from './sharing.js';

/** What one piece needs from Node, and how its value is made once it has that. */
interface Needs {
  readonly wanted: readonly Wanted[];
  readonly value: (fromNode: NodeCall['valueOf']) => Data;
}

const KEYS: Slot = { type: types.array({ type: types.string, nullable: false }), nullable: false };

/**
 * What a lambda returns. Each piece of it is SQL, or a call in Node by itself, but for those that
 * share an object with code in Node: they all make one call.
 */
export function cutValue(returned: AnyNode, cut: Cut): Data {
  const pieces = piecesOf(returned, cut);
  const joined = cut.joined(pieces.flatMap(piece => [piece, ...(piece.properties ?? [])]));
  const needs = pieces.map(piece => ({
    ...needsOf(piece, joined, cut),
    node: piece.node,
    isAlone: piece.inNode && !joined.has(piece),
  }));

  const shared = cut.call(needs.flatMap(({ isAlone, wanted }) => (isAlone ? [] : wanted)));
  cut.requireDeclarations(shared.declarations);

  const values = new Map<AnyNode, Data>();
  for (const { node, isAlone, wanted, value } of needs) {
    values.set(node, value((isAlone ? cut.call(wanted) : shared).valueOf));
  }
  return assemble(returned, values, cut.scope);
}

function needsOf(piece: ResultPiece, joined: ReadonlyMap<Piece, Read>, cut: Cut): Needs {
  const { node, sql } = piece;
  const { scope } = cut;
  const code = node.type === 'SpreadElement' ? node.argument : node;
  const shared = joined.get(piece);

  let whole: Wanted;
  if (sql.value instanceof Untranslatable) {
    whole = { nodes: [code], reason: sql.value, result: inferExpression(code, scope) };
  } else if (shared) {
    whole = movedToNode(code, sql.value, shared, scope);
  } else {
    cut.keepInSql(sql);
    return needsOfSql(piece, sql.value, joined, scope);
  }
  if (node.type === 'SpreadElement') return needsOfSpread(whole, piece.overrides, scope);
  return { wanted: [whole], value: fromNode => fromNode(whole) };
}

/** Unless Node changes what it reads, code that SQL could say has the value and type that SQL gives. */
function movedToNode(node: AnyNode, inSql: Data, shared: Read, scope: Scope): Wanted {
  const wanted = { nodes: [node], reason: sharing(shared, node, scope) };
  if (inSql.kind === 'expression' && isPlain(inSql.type)) {
    return { ...wanted, result: { type: inSql.type, nullable: true } };
  }
  return { ...wanted, result: undefined, originals: originalsIn(inSql) };
}

/** A spread can stay in SQL while some of the objects that it copies go to Node. */
function needsOfSql(
  { properties = [] }: ResultPiece,
  value: Data,
  joined: ReadonlyMap<Piece, Read>,
  scope: Scope,
): Needs {
  const wanted = new Map<string, Wanted>();
  for (const property of properties) {
    const { node, part } = property;
    const shared = joined.get(property);
    if (!shared) continue;
    const after = `?.[${JSON.stringify(part.property)}]`;
    wanted.set(part.property, { ...movedToNode(node, part.value, shared, scope), after });
  }
  if (value.kind !== 'shape' || wanted.size === 0) return { wanted: [], value: () => value };
  return {
    wanted: [...wanted.values()],
    value: fromNode => ({
      ...value,
      parts: value.parts.map(part => {
        const one = wanted.get(part.property);
        return one ? { ...part, value: fromNode(one) } : part;
      }),
    }),
  };
}

/**
 * Node copies the object, as a spread does. A struct has null for a property that is absent, which
 * must not replace an earlier one, so Node also says which properties really are null.
 */
function needsOfSpread(object: Wanted, overrides: boolean | undefined, { settings }: Scope): Needs {
  const copy: Wanted = {
    ...object,
    before: `${TEMPORARY} = (${TEMPORARY} = `,
    after: `) ? { ...${TEMPORARY} } : null`,
    // Only an object's type says anything about its copy.
    result: object.result?.type.kind === 'struct' ? object.result : undefined,
  };
  if (!overrides) return { wanted: [copy], value: fromNode => fromNode(copy) };

  const nullKeys: Wanted = {
    nodes: [],
    before: `Object.keys(${TEMPORARY} ?? {}).filter(key => ${TEMPORARY}[key] == null)`,
    reason: object.reason,
    result: KEYS,
  };
  return {
    wanted: [copy, nullKeys],
    value: fromNode => {
      const result = fromNode(copy);
      const shape = toShape(result);
      if (!shape) return result;
      const keys = toExpression(fromNode(nullKeys));
      const parts = shape.parts.map(part => {
        const isNullKey = callMethod(keys, 'includes', [literal(part.property)], settings);
        const defined = logical('||', not(isNull(toExpression(part.value))), isNullKey);
        return { ...part, defined, nullMeans: undefined };
      });
      return { ...shape, parts, present: undefined };
    },
  };
}

/** Puts a literal together from the values of its pieces. */
function assemble(node: AnyNode, values: ReadonlyMap<AnyNode, Data>, scope: Scope): Data {
  const item = (inner: AnyNode): Data => assemble(inner, values, scope);
  const value = values.get(node);
  if (value) return value;
  if (node.type === 'ArrayExpression') return evaluateArray(node, scope, item);
  if (node.type === 'ObjectExpression') return evaluateObject(node, scope, item);
  throw new Error(`${node.type} is neither a piece nor a literal.`);
}
