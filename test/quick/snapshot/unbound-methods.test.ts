import { expect } from 'chai';
import { captureLambda } from '../../../runtime/snapshot/capture-lambda.js';
import { t, udf } from '../../../runtime/index.js';
import { rebuilt } from '../../support/rebuilt.js';
import { rejection } from '../../support/rejection.js';

class Policy {
  rate = 2;
  #fee = 1;
  static base = 3;
  static scale(n: number) {
    return n * this.base;
  }
  price(n: number) {
    return n * this.rate;
  }
  charge(n: number) {
    return n + this.#fee;
  }
  priceAll(n: number) {
    const { rate } = this;
    return [n].map(each => each * rate)[0];
  }
  negate(n: number) {
    return -n;
  }
  optional(this: Policy | undefined, n: number) {
    return n * (this?.rate.valueOf() ?? 5);
  }
  tested(this: Policy | undefined, n: number) {
    return this instanceof Policy ? n * this.rate : n;
  }
  caught(n: number) {
    try {
      return this.rate;
    } catch {
      return n;
    }
  }
}

const policy = new Policy();
const { price } = policy;
const applyTo = (n: number, f: (n: number) => number) => f(n);

describe('a method without its object', () => {
  const REFUSED: [subject: string, lambda: (n: number) => unknown][] = [
    ['price', policy.price],
    ['charge', policy.charge],
    ['priceAll', policy.priceAll],
    ['scale', Policy.scale],
    ['price', udf(policy.price, t.double)],
    ['policy.price', n => [n].map(policy.price)],
    ['policy.price', n => [n].reduce(policy.price, 0)],
    ['price', n => price(n)],
    ['f', n => applyTo(n, policy.price)],
  ];

  it('is refused when it is handed to the query, with the way out', async () => {
    for (const [subject, lambda] of REFUSED) {
      const { message } = await rejection(() => captureLambda(lambda), 'CAPTURE_FAILED');
      expect(message).to.include(`\`${subject}\` uses \`this\``).and.include('.bind(object)');
    }
  });

  it('runs if it is given one, or can do without', () => {
    const list = { map: (f: (n: number) => number) => f.call(policy, 7) };
    function wrapper(this: unknown, n: number) {
      return Reflect.apply(Math.abs, this, [n]);
    }
    const lambdas: ((n: number) => unknown)[] = [
      policy.price.bind(policy),
      policy.negate,
      policy.optional,
      policy.tested,
      policy.caught,
      wrapper,
      n => policy.price(n),
      n => price.call(policy, n),
      n => [n].map(policy.price, policy),
      n => [n].map(policy.price.bind(policy)),
      () => list.map(price),
    ];
    expect(lambdas.map(lambda => rebuilt(lambda)(4))).to.deep.equal(
      lambdas.map(lambda => lambda(4)),
    );
  });
});
