import { expect } from 'chai';
import { expression, type Expression } from '../../../codegen/expressions/ir/expression.js';
import { conditional, logical } from '../../../codegen/expressions/primitives/logic.js';
import { callGlobal, callMethod } from '../../../codegen/expressions/operations/members.js';
import { binary, unary } from '../../../codegen/expressions/operations/operators.js';
import { literal } from '../../../codegen/expressions/primitives/scalar.js';
import { concatenate } from '../../../codegen/expressions/operations/strings/concatenate.js';
import { render } from '../../../codegen/sql/render.js';
import { raw } from '../../../codegen/sql/sql.js';
import { inspectLambda } from '../../../codegen/queries/inspect-lambda.js';
import { types, type DataType } from '../../../codegen/types/data-type.js';
import { namings } from '../../../codegen/types/naming.js';
import { captureLambda } from '../../../runtime/snapshot/capture-lambda.js';

const settings = { naming: namings.snake_case, timeZone: 'UTC' };
const column = (type: DataType): Expression => expression(raw('value'), type, true);

describe('what SQL cannot say exactly', () => {
  const reasonFor = (source: string, type: DataType): string | undefined => {
    const lambda = captureLambda(new Function(`return v => ${source}`)());
    return inspectLambda(lambda, 'projection', [column(type)]).inNode[0]?.construct;
  };
  const numbers = types.array(column(types.double));
  const counts = types.map(types.string, column(types.int));

  const cases: [source: string, type: DataType, reason: string][] = [
    ['v + Math.random()', types.double, '`Math.random`'],
    ['v < Date.now()', types.double, '`Date.now`'],
    ['v < new Date()', types.timestamp, '`new Date`'],
    ['new Date(v)', types.string, '`new Date` with these arguments'],
    ['new Date(0).setTime(5) + v', types.double, '`setTime`'],
    ['v.toPrecision(2)', types.double, '`toPrecision`'],
    ['v.toFixed(12)', types.double, '`toFixed` with these arguments'],
    ['v.toFixed(v)', types.int, '`toFixed` with these arguments'],
    ['v.toSorted()', numbers, 'sorting items as text'],
    ['v.toSorted((a, b) => a - 2 * b)', numbers, 'a comparison other than `key(a) - key(b)`'],
    ['v.toSorted((a, b) => a - a)', numbers, 'a comparison other than `key(a) - key(b)`'],
    ['[...new Set(v.map(n => [n]))]', numbers, 'a Set of such items'],
    ['Object.keys(v)', counts, '`Object.keys` of such a value'],
    ['Object.keys(v ? { a: 1 } : { b: 1 })', types.int, 'an object whose keys vary'],
    ['Object.keys(v ? { a: 1, b: v } : { b: v, a: 1 })', types.int, 'an object whose keys vary'],
    ['Object.fromEntries([[v, 1]])', types.string, 'a key chosen by the row'],
    ['v.toString(16)', types.int, '`toString` with these arguments'],
    ['v.hasOwnProperty("a")', types.string, '`hasOwnProperty`'],
    ['v + 1n', types.bigint, 'a bigint used as a number'],
    ['v == 1', types.string, '`==` between different types'],
    ['v === v', numbers, 'comparing objects by identity'],
    ['v.reverse()', numbers, '`reverse`'],
    ['v.sort()', numbers, '`sort`'],
    ['(all => [...all, ...all])(v.values())', counts, 'an iterator in a variable'],
    ['v[0] + v[1]', types.string, '`+` where neither side is sure to be a string'],
    ['(v ? v : null) < "a"', types.string, '`<` on text that may be `null`'],
    ['v.split(v[0])', types.string, '`split` with these arguments'],
    ['v.concat(v[0] ? v : null)', numbers, '`concat` with what may not be an array'],
    ['[v, undefined].map(String)', types.string, 'telling `null` from `undefined`'],
    ['v.flatMap(n => [n, "a"])', numbers, 'an array of mixed types'],
    ['v.map(String).map(parseInt)', numbers, '`parseInt` with these arguments'],
    ['v.reduce(all => [all], [])', numbers, 'an accumulator that changes type'],
    ['v.some(n => "a".repeat(n))', numbers, 'a search whose test can throw'],
    ['v.replace("a", v)', types.string, 'a replacement that differs from row to row'],
    ['/a/g.test(v)', types.string, '`test` or `exec` with the `g` flag'],
    ['/a/y.test(v)', types.string, 'a regular expression with the flags `y`'],
    ['/(a*)*/.test(v)', types.string, 'repeating what can match nothing'],
    ['/(?<=a+)b/.test(v)', types.string, 'such a lookbehind'],
    ['/[😀😁]/.test(v)', types.string, 'a class with half a character'],
    ['v.replace(/a*/g, "")', types.string, 'a global pattern that can match nothing'],
    ['v.replace(/(?:(a)|b)+/, "$1")', types.string, 'a reference to a group that repeats'],
    ['v.match(/(a)?b/)', types.string, 'matching with an optional or repeated group'],
    ['v.split(/(,)/)', types.string, 'splitting at a pattern with groups'],
  ];
  for (const [source, type, reason] of cases) {
    it(`is left to Node: ${source}`, () => {
      expect(reasonFor(source, type)).to.equal(reason);
    });
  }
});

describe('the Spark type of a number', () => {
  const typesFor = (n: Expression): string[] =>
    [
      binary('+', n, literal(1)),
      binary('*', n, literal(2)),
      callGlobal('Math.floor', [binary('/', n, literal(10))], settings),
      callGlobal('Math.abs', [n], settings),
      binary('|', n, literal(0)),
      binary('%', n, literal(2)),
      unary('-', n),
      binary('*', n, n),
    ].map(result => result.type.kind);

  it('is an integer only where that is exact and never -0', () => {
    const doubles = ['double', 'double', 'double'];
    expect(typesFor(column(types.int))).to.deep.equal([
      'long',
      'long',
      'int',
      'long',
      'int',
      ...doubles,
    ]);
    expect(typesFor(column(types.long))).to.deep.equal([
      'double',
      'double',
      'long',
      'long',
      'int',
      ...doubles,
    ]);
  });
});

describe('a chain of operations that each use their operand twice', () => {
  const method = (receiver: Expression, name: string, ...args: Expression[]) =>
    callMethod(receiver, name, args, settings);
  const steps: Record<string, [DataType, (value: Expression) => Expression]> = {
    division: [types.double, n => binary('/', n, binary('%', n, literal(3)))],
    rounding: [types.double, n => callGlobal('Math.round', [binary('*', n, n)], settings)],
    integers: [types.int, n => binary('%', binary('+', n, n), literal(7))],
    logic: [types.boolean, b => logical('||', unary('!', b), logical('&&', b, b))],
    choices: [types.string, s => conditional(s, column(types.string), s)],
    cuts: [
      types.string,
      s => concatenate([method(s, 'slice', literal(1)), method(s, 'toUpperCase')]),
    ],
  };
  for (const [name, [type, step]] of Object.entries(steps)) {
    it(`gives SQL of linear size: ${name}`, () => {
      const sizeAfter = (count: number): number =>
        render(Array.from({ length: count }).reduce<Expression>(step, column(type)).sql).length;
      expect(sizeAfter(100)).to.be.below(2.3 * sizeAfter(50));
    });
  }
});
