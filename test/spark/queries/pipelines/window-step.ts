import { windowOf, type Frame } from './aggregates.js';
import * as arrays from './arrays.js';
import { rowsOf, same, unordered } from './arrays.js';
import { lambda, rounded, term, type Term, type Writer } from './lambdas.js';
import { call, distinct, rowOf, type Step } from './pipeline.js';

const DAY = 86_400_000;

interface Arrangement {
  sorts: [method: string, key: string][];
  frame?: Frame;
}

const direction = (write: Writer): string => write.oneOf('orderBy', 'orderByDescending');

function withTies(row: Term, write: Writer): Arrangement {
  return { sorts: write.below(3) > 0 ? [[direction(write), write.key(row).code]] : [] };
}

function withoutTies(row: Term, write: Writer): Arrangement {
  const ends = write.oneOf(undefined, [-1, 1], [-Infinity, -1], [1, Infinity]);
  return {
    sorts: [
      [direction(write), write.key(row).code],
      [write.oneOf('thenBy', 'thenByDescending'), 'r'],
    ],
    frame: ends && { unit: 'rows', from: ends[0], to: ends[1] },
  };
}

function measured(row: Term, write: Writer): Arrangement {
  const key = write.leaf(row, 'number', 'date', 'bigint') ?? write.measure(row);
  const step = { date: write.oneOf(1, DAY), bigint: 1 }[key.type.kind] ?? write.oneOf(1, 0.75);
  const ends = write.oneOf([-1, 0], [-2, 2], [1, 3], [-Infinity, -1], [0, Infinity], [0, 0]);
  return {
    sorts: [[direction(write), key.code]],
    frame: { unit: 'range', from: ends[0] * step, to: ends[1] * step },
  };
}

function positional(row: Term, write: Writer): Term {
  const value = write.scalar(row);
  const options = write.oneOf('', ', { skipNulls: true }', ', { skipNulls: false }');
  return write.oneOf(
    term('w.rowNumber()', 'number'),
    term('w.ntile(3)', 'number'),
    { ...value, code: `w.lag(r => ${value.code})` },
    { ...value, code: `w.lead(r => ${value.code}, 2)` },
    { ...value, code: `w.first(r => ${value.code}${options})` },
    { ...value, code: `w.last(r => ${value.code}${options})` },
  );
}

const RANKS = [
  term('w.rank()', 'number'),
  term('w.denseRank()', 'number'),
  rounded('w.percentRank()'),
  rounded('w.cumeDist()'),
];

export const withWindow: Step = (withTwins, write) => {
  // Functions of a row's position need an order with no ties, and so rows that all differ.
  const arrange = write.oneOf(withoutTies, withTies, measured);
  const byPosition = arrange === withoutTies;
  const hasTwins = arrays.groupsOf(rowsOf(withTwins.expected), r => r).some(g => g.length > 1);
  const input = byPosition && hasTwins ? distinct(withTwins) : withTwins;
  const row = rowOf(input);
  const partition = write.below(3) > 0 ? write.key(row).code : undefined;
  const { sorts, frame } = arrange(row, write);
  const spec = [...(partition ? [['partitionBy', partition]] : []), ...sorts]
    .map(([method, key]) => `.${method}(r => ${key})`)
    .concat(frame ? `.${frame.unit}Between(${frame.from}, ${frame.to})` : []);

  const result = write.extended(
    row,
    write.aggregate('w', row),
    ...(sorts.length > 0 ? [write.oneOf(...RANKS)] : []),
    ...(byPosition ? [positional(row, write), positional(row, write)] : []),
  );
  const [f, keyOf] = [lambda('r, w', result.code), lambda('r', partition ?? '0')];
  const expected = arrays.mapped(input.expected, r => {
    const peers = unordered(rowsOf(input.expected).filter(o => same(keyOf(o), keyOf(r))));
    const inOrder = sorts.reduce(
      (all, [by, key]) => arrays.sorted(all, by, lambda('r', key)),
      peers,
    );
    return f(r, windowOf(inOrder, r, frame));
  });
  return call(input, 'withWindow', [lambda('s', `s${spec.join('')}`), f], expected, result.type);
};
