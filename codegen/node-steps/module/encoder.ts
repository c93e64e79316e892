import type {
  Captured,
  CapturedFunction,
  CapturedObject,
  Primitive,
} from '../../analysis/captured.js';
import { isArrow } from '../../analysis/function-form.js';
import { TypesparkError } from '../../errors/typespark-error.js';
import type { Encoded, EncodedMembers, Protection, Ref } from './encoded.js';
import { describeUnusable } from './find-refusal.js';
import type { ModuleText } from './module-text.js';
import { neededToMake } from './package-values.js';
import { shippedParent, shippedThis, shippedVariables, type Reach } from './reach.js';

/** Captured values travel with every task, where a broadcast travels once. */
const MOST_CAPTURED_MEGABYTES = 10;

/** Turns captured values into JSON, and hands their code to a module. */
export class Encoder {
  readonly #positions = new Map<Captured, number>();
  /** The primitives that JSON cannot hold, whose nodes come after all others. */
  readonly #specials: string[] = [];

  constructor(
    private readonly reached: ReadonlyMap<Captured, Reach>,
    private readonly code: ModuleText,
  ) {
    for (const value of reached.keys()) this.#positions.set(value, this.#positions.size);
  }

  positionOf(value: Captured): number {
    return this.#positions.get(value) ?? -1;
  }

  /** The JSON of all the nodes. */
  nodes(protections: ReadonlyMap<Captured, Protection>): string {
    const nodes = [...this.reached].map(([value, reach]) => {
      const json = JSON.stringify({
        ...this.#encode(value, reach),
        protection: protections.get(value),
      });
      return { json, value, reach };
    });
    const all = `[${[...nodes.map(({ json }) => json), ...this.#specials].join()}]`;
    if (all.length > MOST_CAPTURED_MEGABYTES * 1e6) throw tooLarge(nodes, all.length);
    return all;
  }

  #ref(value: Captured): Ref {
    if (value.kind !== 'primitive') return [this.positionOf(value)];
    const special = encodeSpecial(value.value);
    if (!special) return value.value as Ref;
    return [this.#positions.size + this.#specials.push(JSON.stringify(special)) - 1];
  }

  #maybe(value: Captured | undefined): Ref | undefined {
    return value && this.#ref(value);
  }

  #encode(value: Captured, reach: Reach): Encoded | undefined {
    switch (value.kind) {
      case 'primitive':
        return encodeSpecial(value.value);
      case 'date':
        return { kind: 'date', text: String(value.time) };
      case 'bytes':
        return {
          kind: 'bytes',
          className: value.className,
          base64: Buffer.from(value.bytes).toString('base64'),
        };
      case 'array':
      case 'set':
        return { ...value, items: value.items.map(item => this.#ref(item)) };
      case 'map':
        return {
          ...value,
          entries: value.entries.map(([key, item]) => [this.#ref(key), this.#ref(item)]),
        };
      case 'import':
        if (!value.make) return { kind: 'import', index: this.code.import(value) };
        return {
          kind: 'remade',
          make: this.#ref(value.make),
          needs: neededToMake(value, value.make).map(needed => this.positionOf(needed)),
        };
      case 'perTask':
        return { kind: 'perTask', make: this.#ref(value.make) };
      case 'unusable':
        return { kind: 'unusable', message: describeUnusable(value, reach) };
      case 'object':
        return {
          kind: 'object',
          ...this.#members(value),
          prototypeOf: this.#maybe(value.prototypeOf),
          core: this.#maybe(value.core),
          made:
            value.madeFrom &&
            value.instanceOf &&
            [value.instanceOf, ...value.madeFrom].map(part => this.#ref(part)),
        };
      case 'function': {
        const self = shippedThis(value);
        return {
          kind: 'function',
          ...this.#members(value),
          factory: value.isMembersOnly ? undefined : this.code.factory(value),
          variables: shippedVariables(value).map(([, variable]) => this.#ref(variable)),
          thisValue: this.#maybe(self),
          bound: self && !isArrow(value.source),
          superValue: this.#maybe(value.superValue),
        };
      }
      default:
        return value;
    }
  }

  #members(value: CapturedObject | CapturedFunction): EncodedMembers {
    return {
      members: [...value.members].map(([name, member]) =>
        value.hidden?.has(name) ? [name, this.#ref(member), true] : [name, this.#ref(member)],
      ),
      properties: value.properties?.map(({ key, value: held, get, set, enumerable }) => ({
        key: typeof key === 'string' ? key : this.#ref(key),
        value: this.#maybe(held),
        get: this.#maybe(get),
        set: this.#maybe(set),
        enumerable,
      })),
      parent: this.#maybe(shippedParent(value)),
    };
  }
}

function encodeSpecial(value: Primitive): Encoded | undefined {
  if (value === undefined) return { kind: 'undefined' };
  if (typeof value === 'bigint') return { kind: 'bigint', text: String(value) };
  if (Object.is(value, -0)) return { kind: 'number', text: '-0' };
  const isExact = typeof value !== 'number' || Number.isFinite(value);
  return isExact ? undefined : { kind: 'number', text: String(value) };
}

function tooLarge(
  nodes: readonly { json: string; value: Captured; reach: Reach }[],
  size: number,
): TypesparkError {
  const sizes = new Map<string, number>();
  const add = (name: string, more: number): unknown =>
    sizes.set(name, (sizes.get(name) ?? 0) + more);
  for (const { json, value, reach } of nodes) {
    if (value.kind !== 'function') add(reach.variable, json.length);
    // A string has no node of its own, so its size counts towards the function that captures it.
    for (const [name, held] of value.kind === 'function' ? shippedVariables(value) : []) {
      if (held.kind === 'primitive') add(name, String(held.value).length);
    }
  }
  const [largest] = [...sizes].reduce((a, b) => (b[1] > a[1] ? b : a));
  return new TypesparkError(
    'CAPTURE_TOO_LARGE',
    `The values that this lambda captures take ${(size / 1e6).toFixed(1)} MB, and the limit is ` +
      `${MOST_CAPTURED_MEGABYTES} MB. The largest is \`${largest}\`: send it once with ` +
      `\`const shared = await spark.broadcast(${largest})\`, and read \`shared.value\` in the lambda.`,
    {
      site:
        nodes.find(({ reach }) => reach.variable === largest)?.reach.root ?? nodes[0]?.reach.root,
    },
  );
}
