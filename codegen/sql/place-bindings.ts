import { isSql, type Sql } from './sql.js';

/**
 * Repeating a piece adds at most this many characters; past that it is computed once. Binding takes
 * a higher-order function, which Spark interprets rather than compiles, so small pieces repeat.
 */
const MOST_REPEATED = 1000;

/** A piece this short, such as a column or a literal, repeats however often it is used. */
const NEVER_BOUND = 200;

const VARIABLE_LENGTH = 4;

const piecesOf = (node: Sql): Sql[] => (node.sealed ? [] : node.parts.filter(isSql));

/** What may leave a part of it unevaluated, or evaluate it with variables of its own. */
const BRANCHES = /\b(CASE|IF|AND|OR|IN|BETWEEN|coalesce|nanvl|nullif|try_\w+)\b|->/;

/**
 * For each piece, the repeated pieces to compute before it, outermost first. A piece is bound at the
 * lowest node that holds all its uses, so it stays inside any lambda or branch that they are in.
 *
 * Spark analyses nested bindings one level at a time, and recursively. So where a piece is too long
 * only for the bindings inside it, those move out to where it would have been bound, and it repeats.
 */
export function placeBindings(root: Sql): Map<Sql, Sql[]> {
  const { uses, childrenFirst } = countUses(root);
  const dominators = dominatorsOf(childrenFirst, root);
  const bindings = new Map<Sql, Sql[]>();
  /** How long a piece is where it is used, and how long a bound one is where it is computed. */
  const [lengths, boundLengths] = [new Map<Sql, number>(), new Map<Sql, number>()];

  const heldBy = (holders: readonly Sql[]): Sql[] =>
    holders.flatMap(holder => bindings.get(holder) ?? []);
  const lengthOf = (pieces: readonly Sql[]): number =>
    pieces.reduce((sum, piece) => sum + (boundLengths.get(piece) ?? 0), 0);
  const bindAround = (node: Sql, pieces: readonly Sql[]): void => {
    const holder = dominators.get(node) ?? root;
    bindings.set(holder, [...heldBy([holder]), ...pieces]);
  };
  /** A piece, and those that are evaluated only and always as a part of it. */
  const certainIn = (node: Sql): Sql[] => {
    const branches = node.parts.some(part => typeof part === 'string' && BRANCHES.test(part));
    const own = branches ? [] : piecesOf(node).filter(part => uses.get(part) === 1);
    return [node, ...own.flatMap(certainIn)];
  };

  // An aggregate cannot stand in a lambda, so it counts as short and is never bound.
  for (const node of childrenFirst.filter(({ sealed }) => !sealed)) {
    const count = uses.get(node) ?? 1;
    const length = node.parts.reduce<number>(
      (sum, part) =>
        sum +
        (typeof part === 'string'
          ? part.length
          : ((isSql(part) ? lengths.get(part) : undefined) ?? VARIABLE_LENGTH)),
      lengthOf(heldBy([node])),
    );
    if (length <= NEVER_BOUND || length * (count - 1) <= MOST_REPEATED) {
      lengths.set(node, length);
      continue;
    }
    const holders = certainIn(node);
    const movable = heldBy(holders);
    const rest = length - lengthOf(movable);
    if (rest > NEVER_BOUND) {
      boundLengths.set(node, length);
      bindAround(node, [node]);
    } else {
      for (const holder of holders) bindings.delete(holder);
      lengths.set(node, rest);
      bindAround(node, movable);
    }
  }
  return bindings;
}

function countUses(root: Sql): { uses: Map<Sql, number>; childrenFirst: Sql[] } {
  const uses = new Map<Sql, number>();
  const childrenFirst: Sql[] = [];
  const visit = (node: Sql): void => {
    const count = uses.get(node) ?? 0;
    uses.set(node, count + 1);
    if (count > 0) return;
    piecesOf(node).forEach(visit);
    childrenFirst.push(node);
  };
  visit(root);
  return { uses, childrenFirst };
}

/** For each piece, the lowest node through which every way to it passes. */
function dominatorsOf(childrenFirst: readonly Sql[], root: Sql): Map<Sql, Sql> {
  const rank = new Map(childrenFirst.map((node, index) => [node, index]));
  const dominators = new Map<Sql, Sql>();
  const meet = (a: Sql, b: Sql): Sql => {
    while (a !== b) {
      if ((rank.get(a) ?? 0) < (rank.get(b) ?? 0)) a = dominators.get(a) ?? root;
      else b = dominators.get(b) ?? root;
    }
    return a;
  };
  // Parents come first here, so each piece's dominator is final before its children are reached.
  for (const node of childrenFirst.toReversed()) {
    for (const part of piecesOf(node))
      dominators.set(part, meet(dominators.get(part) ?? node, node));
  }
  return dominators;
}
