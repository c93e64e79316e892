import { parseFunction } from '../syntax/parse-function.js';

export function isArrow(source: string): boolean {
  return parseFunction(source).node.type === 'ArrowFunctionExpression';
}

export function isClass(source: string): boolean {
  return parseFunction(source).node.type === 'ClassExpression';
}

export function isAsync(source: string): boolean {
  const { node } = parseFunction(source);
  return node.type !== 'ClassExpression' && node.async;
}
