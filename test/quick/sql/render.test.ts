import { expect } from 'chai';
import { render } from '../../../codegen/sql/render.js';
import { callSql, infix, lambdaSql, raw, sealed, sql, type Sql } from '../../../codegen/sql/sql.js';

const [a, b] = [raw('a'), raw('b')];
const long = 'x'.repeat(1100);

describe('render', () => {
  it('adds parentheses only around operands', () => {
    const sum = infix`${a} + ${b}`;
    expect(render(infix`${sum} * ${-1}`)).to.equal('(a + b) * (-1)');
    expect(render(sql`IF(${sum}, ${sum}, CAST(${sum} AS INT))`)).to.equal(
      'IF(a + b, a + b, CAST(a + b AS INT))',
    );
    expect(render(sql`f(${sum} * 2)`)).to.equal('f((a + b) * 2)');
  });

  it('computes a large repeated piece once, as late as it can', () => {
    const large = callSql(long, [a]);
    const text = render(sql`IF(${b}, ${infix`${large} + ${large}`}, 0)`);
    expect(text).to.equal(
      `IF(b, aggregate(array(0), ${long}(a), (_v1, _) -> _v1, _v1 -> _v1 + _v1), 0)`,
    );
  });

  it('keeps such a piece inside the lambda whose variable it reads', () => {
    const body = lambdaSql(1, item => {
      const large = callSql(long, [item]);
      return infix`${large} * ${large}`;
    });
    expect(render(callSql('transform', [a, body]))).to.equal(
      `transform(a, _v1 -> aggregate(array(0), ${long}(_v1), (_v2, _) -> _v2, _v2 -> _v2 * _v2))`,
    );
  });

  it('binds a chain of short steps only now and then, and moves no binding out of a branch', () => {
    const chain = (step: (x: Sql) => Sql) => render(Array.from({ length: 100 }).reduce(step, a));
    const bindingsIn = (text: string) => text.split('aggregate(').length - 1;
    expect(bindingsIn(chain(x => infix`${infix`${x} + ${x}`} / 3`))).to.be.within(10, 25);
    const guarded = chain(x => sql`IF(${b}, ${infix`${x} + ${x}`}, 0)`);
    expect(bindingsIn(guarded)).to.be.above(90);
    expect(guarded.split('IF(b, aggregate(')).to.have.length(bindingsIn(guarded) + 1);
  });

  it('binds nothing across an aggregate', () => {
    const large = callSql(long, [a]);
    const [min, max] = [sealed(callSql('min', [large])), sealed(callSql('max', [large]))];
    expect(render(infix`${max} - ${min}`)).to.equal(`max(${long}(a)) - min(${long}(a))`);
  });
});
