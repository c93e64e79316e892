import { expect } from 'chai';
import { inferCall } from '../../../codegen/node-steps/handoff/infer-result.js';
import { literal } from '../../../codegen/expressions/primitives/scalar.js';
import { captureLambda } from '../../../runtime/snapshot/capture-lambda.js';

const inferred = (source: string) =>
  inferCall(captureLambda(new Function(`return ${source}`)()), [literal('text'), literal(1)])?.type
    .kind;

describe('result types from the body', () => {
  const cases: [string, string | undefined][] = [
    ['(s, n) => n.toFixed(2)', 'string'],
    ['s => s.normalize().length', 'double'],
    ['s => JSON.parse(s) > 1', 'boolean'],
    ['s => BigInt(s) * JSON.parse(s)', 'bigint'],
    [
      's => { let n = 0; for (let i = 0; i < s.length; i++) n += s.charCodeAt(i); return n; }',
      'double',
    ],
    ['s => { let out = ""; for (const c of s) out = c + out; return out || null; }', 'string'],
    // Each of these takes a sample, since a guess could be wrong.
    ['s => JSON.parse(s)', undefined],
    ['s => JSON.parse(s) + 1', undefined],
    ['(s, n) => (n > 1 ? s : n)', undefined],
    ['s => { let x = 0; [1].forEach(() => { x = s; }); return x; }', undefined],
    ['s => { let x = 0; [x] = [s]; return x; }', undefined],
    ['s => { for (s of [1]); return s; }', undefined],
    ['s => { const x = 1; { const x = s; return x; } }', undefined],
  ];
  for (const [source, kind] of cases) {
    it(`gives ${kind ?? 'no type'} for ${source}`, () => expect(inferred(source)).to.equal(kind));
  }
});
