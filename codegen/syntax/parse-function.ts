import {
  parseExpressionAt,
  type AnyNode,
  type ArrowFunctionExpression,
  type ClassExpression,
  type FunctionExpression,
  type MethodDefinition,
  type Options,
  type Property,
} from 'acorn';
import { TypesparkError } from '../errors/typespark-error.js';
import { descendantsOf } from './children.js';
import { withoutCompilerNoise } from './compiler-noise.js';

export interface ParsedFunction {
  /** The source with compiler noise blanked. Positions in it, the source and `node` all agree. */
  readonly text: string;
  readonly node: ArrowFunctionExpression | FunctionExpression | ClassExpression;
  /** Present when the source is a method or accessor, whose text is not an expression. */
  readonly method?: MethodDefinition | Property;
}

// The function is parsed out of its context, so whatever some context allows is allowed.
const OPTIONS: Options = {
  ecmaVersion: 'latest',
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

const MOST_CACHED = 5000;
const cache = new Map<string, ParsedFunction>();

/** Parses what `Function.prototype.toString` gives. */
export function parseFunction(source: string): ParsedFunction {
  let parsed = cache.get(source);
  if (!parsed) {
    parsed = parse(source);
    const text = withoutCompilerNoise(source, parsed.node);
    if (text !== source) parsed = parse(text);
    if (cache.size >= MOST_CACHED) cache.clear();
    cache.set(source, parsed);
  }
  return parsed;
}

function parse(text: string): ParsedFunction {
  const node = parseWithin('', text, '');
  switch (node?.type) {
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'ClassExpression':
      return { text, node };
    default:
  }
  // An object may hold sloppy code, which a class may not; only a class may hold `#method`.
  const holder = parseWithin('{', text, '}') ?? parseWithin('class{', text, '}');
  const [method] =
    holder?.type === 'ObjectExpression'
      ? holder.properties
      : holder?.type === 'ClassExpression'
        ? holder.body.body
        : [];
  const isMethod = method?.type === 'Property' || method?.type === 'MethodDefinition';
  if (isMethod && method.value.type === 'FunctionExpression') {
    return { text, node: method.value, method };
  }
  throw new TypesparkError(
    'CAPTURE_FAILED',
    'The source of this function is not JavaScript that can be read. Wrap it in an arrow function.',
    { site: { source: text } },
  );
}

function parseWithin(before: string, text: string, after: string): AnyNode | undefined {
  const whole = before + text + after;
  let root: AnyNode;
  try {
    root = parseExpressionAt(whole, 0, OPTIONS);
  } catch (error) {
    if (String(error).includes('Not enough stack')) throw error;
    return undefined;
  }
  if (whole.slice(root.end).trim().startsWith('{')) return undefined;
  for (const node of before === '' ? [] : descendantsOf(root)) {
    node.start -= before.length;
    node.end -= before.length;
  }
  return root;
}
