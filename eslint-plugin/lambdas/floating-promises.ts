import type { CapturedFunction } from '../../codegen/analysis/captured.js';
import { shortText, wrapped } from '../program/nodes.js';
import type { TypedFile } from '../program/typed-file.js';
import { alternativesOf, lineageOf, signatureOf } from '../program/types.js';
import ts from '../program/typescript.cjs';
import type { AnalyzedLambda } from './analyzed-lambda.js';
import { siteOf, type ReportSite } from './site.js';

type FloatingPromise = ReportSite & { readonly name: string };

/** The promises that a synchronous lambda makes, itself or in a helper. Nothing can await them. */
export function floatingPromises(lambda: AnalyzedLambda): FloatingPromise[] {
  const { snapshot, argument, file } = lambda;
  if (!snapshot.graph.draftOf(snapshot.fn)) {
    // Its code cannot be seen, as in `forEach(fetch)`.
    const signature = signatureOf(file.checker.getTypeAtLocation(argument), file.checker);
    const isAsync = signature && isPromise(signature.getReturnType(), file);
    return isAsync ? [{ node: argument, where: '', name: shortText(argument) }] : [];
  }
  const helpers = snapshot.accesses.flatMap(({ value, role, rest }) =>
    value.kind === 'function' && role === 'call' && rest.length === 0 ? [value] : [],
  );
  return [...new Set([snapshot.fn, ...helpers])].flatMap(fn => madeIn(fn, lambda));
}

function madeIn(fn: CapturedFunction, lambda: AnalyzedLambda): FloatingPromise[] {
  const code = lambda.snapshot.graph.definitionOf(fn)?.node;
  if (!code || !ts.isFunctionLike(code)) return [];
  const start = code.getStart();
  return outermostPromises(code, lambda.file)
    .filter(promise => fn === lambda.snapshot.fn || !isResultOf(code, promise))
    .map(promise => ({
      name: shortText(promise),
      ...siteOf(lambda, fn, { start: promise.getStart() - start, end: promise.end - start }),
    }));
}

/** `fetch(url).then(…)` counts once, and `Promise.resolve(1)` waits for nothing. */
function outermostPromises(root: ts.Node, file: TypedFile): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    const isMade =
      (ts.isCallExpression(node) ||
        ts.isNewExpression(node) ||
        ts.isTaggedTemplateExpression(node)) &&
      !node.getText().startsWith('Promise.resolve') &&
      isPromise(file.checker.getTypeAtLocation(node), file);
    if (isMade) found.push(node);
    else ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

function isPromise(type: ts.Type, file: TypedFile): boolean {
  return alternativesOf(type, file.checker).some(member =>
    lineageOf(member, 'platform', file).includes('Promise'),
  );
}

/** What a helper returns is reported where the helper is called. */
function isResultOf(fn: ts.Node, value: ts.Node): boolean {
  const { parent } = wrapped(value);
  return (
    parent === fn ||
    (ts.isReturnStatement(parent) && ts.findAncestor(parent, ts.isFunctionLike) === fn)
  );
}
