import type { AnyNode } from 'acorn';
import type { CapturedFunction } from '../../analysis/captured.js';
import { isPartOfConstructor, runningPart } from '../../analysis/running-part.js';
import { usesOf } from '../../analysis/uses.js';
import { descendantsOf } from '../../syntax/children.js';
import { parseFunction, type ParsedFunction } from '../../syntax/parse-function.js';
import { MISSING_VALUES_NAME, missingValueEdits, type SourceEdit } from './missing-value-edits.js';
import { shippedVariables } from './reach.js';

/** A stretch of generated text. One that is the user's own says where in their function it starts. */
export interface TextSpan {
  readonly text: string;
  readonly from?: { readonly fn: CapturedFunction; readonly offset: number };
}

/** The text of the `Factory` that makes a function. `asWritten` leaves out the missing-value edits. */
export function factoryText(fn: CapturedFunction, asWritten = false): TextSpan[] {
  const parsed = parseFunction(fn.source);
  const nodes = runningPart(parsed).flatMap(part => [...descendantsOf(part)]);
  const privates = new Set(
    nodes.flatMap(node => (node.type === 'PrivateIdentifier' ? node.name : [])),
  );
  const keys = [...privates].map(name => `const ${keyOf(name)} = Symbol.for('#${name}'); `);
  const running = parsed.node.type === 'ClassExpression' ? runningPart(parsed) : [parsed.node];
  const edits = [
    ...formEdits(parsed),
    ...(asWritten ? [] : running).flatMap(part => missingValueEdits(part, fn)),
    ...nodes.flatMap(node => privateEdits(node, parsed.text)),
  ];
  const variables = `[${shippedVariables(fn)
    .map(([name]) => name)
    .join(', ')}]`;
  const [open, close] = wrapperOf(fn, parsed);
  return [
    {
      text: `function* ($$parent, ${MISSING_VALUES_NAME}) { ${keys.join('')}let ${variables} = yield (${open}\n`,
    },
    ...applyEdits(fn, parsed.text, edits),
    { text: `\n${close}); yield; return ${variables}; }` },
  ];
}

/** `super` means the prototype of the object literal in which a method is written. */
function wrapperOf(
  { source }: CapturedFunction,
  { node, method }: ParsedFunction,
): [string, string] {
  if (method && node.type === 'FunctionExpression') {
    const modifiers = `${node.async ? 'async ' : ''}${node.generator ? '*' : ''}`;
    return [`{ __proto__: $$parent, ${modifiers}method`, '}.method'];
  }
  const usesSuper =
    node.type === 'ArrowFunctionExpression' &&
    usesOf(source).some(({ root }) => root.kind === 'super');
  return usesSuper
    ? ['{ __proto__: $$parent, method() { return (', '); } }.method.call(this)']
    : ['', ''];
}

/** A method loses its name, and a class all that is captured apart from it. */
function formEdits({ node, method }: ParsedFunction): SourceEdit[] {
  if (method) return [[0, node.start, '']];
  if (node.type !== 'ClassExpression') return [];
  const head = `class ${node.id?.name ?? ''} ${node.superClass ? 'extends $$parent ' : ''}`;
  const apart = node.body.body.filter(member => !isPartOfConstructor(member));
  return [
    [0, node.body.start, head],
    ...apart.map(({ start, end }): SourceEdit => [start, end, ';']),
  ];
}

function keyOf(privateName: string): string {
  return `$$_${privateName}`;
}

function privateEdits(node: AnyNode, text: string): SourceEdit[] {
  if (node.type === 'MemberExpression' && node.property.type === 'PrivateIdentifier') {
    const { start, end, name } = node.property;
    return [[node.optional ? start : text.lastIndexOf('.', start), end, `[${keyOf(name)}]`]];
  }
  if (node.type === 'BinaryExpression' && node.left.type === 'PrivateIdentifier') {
    return [[node.left.start, node.left.end, ` ${keyOf(node.left.name)}`]];
  }
  if ('key' in node && node.key.type === 'PrivateIdentifier') {
    const { start, end, name } = node.key;
    // A bracket would continue a field above it that has no semicolon.
    return [[start, end, `${start === node.start ? ';' : ''}[${keyOf(name)}]`]];
  }
  return [];
}

function applyEdits(fn: CapturedFunction, text: string, edits: readonly SourceEdit[]): TextSpan[] {
  const last: SourceEdit = [text.length, text.length, ''];
  let offset = 0;
  return [...edits.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]), last].flatMap(
    ([start, end, replacement]) => {
      const kept = { text: text.slice(offset, start), from: { fn, offset } };
      offset = end;
      return [kept, { text: replacement, from: { fn, offset: start } }];
    },
  );
}
