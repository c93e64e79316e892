import { withCallers } from '../../codegen/analysis/effects/trace.js';
import { queryLambdas, type AnalyzedLambda } from '../lambdas/analyzed-lambda.js';
import { functionUsesOf, isBoundMethod, type FunctionUse } from '../lambdas/function-uses.js';
import { obstaclesOf } from '../lambdas/obstacles.js';
import { writesOf } from '../lambdas/outside-writes.js';
import { verdictOn, type ShippedPart, type TranslationVerdict } from '../lambdas/verdict.js';
import { contains, placeOf, shortText } from '../program/nodes.js';
import ts from '../program/typescript.cjs';
import { covers } from '../static-snapshot/covers.js';
import { createRule, type Finding } from './create-rule.js';

type Id = 'inlined' | 'inNode' | 'library' | 'builtIn' | 'unknown';

const COST = 'That is slower than SQL, so filter the rows first, or rewrite that part.';

export const DFSP004 = createRule<Id, { ignoreInlined: boolean }>({
  name: 'DFSP004',
  level: 'info',
  description: 'Show whether a function in a query lambda is inlined as SQL or runs in Node',
  messages: {
    inlined: '`{{name}}` is inlined as SQL and costs nothing. Set `ignoreInlined` to hide this.',
    inNode: `\`{{name}}\` runs in Node on the executors because of {{cause}}. ${COST}`,
    builtIn: `This runs in Node on the executors because of {{cause}}. ${COST}`,
    library:
      '`{{name}}` is library code, so it runs in Node on the executors. That is slower than SQL, ' +
      'so filter the rows first where you can.',
    unknown:
      'Whether `{{name}}` becomes SQL or goes to Node depends on a value that only the running ' +
      'program knows. Check with `explain()`.',
  },
  options: {
    schema: {
      type: 'object',
      properties: {
        ignoreInlined: {
          type: 'boolean',
          description: 'Say nothing of functions that become SQL.',
        },
      },
      additionalProperties: false,
    },
    defaults: { ignoreInlined: false },
  },
  check: (file, { ignoreInlined }) =>
    queryLambdas(file)
      .filter(lambda => !isRefused(lambda) && !isBoundMethod(lambda.snapshot.fn, lambda.snapshot))
      .flatMap(findingsIn)
      .filter(({ messageId }) => !ignoreInlined || messageId !== 'inlined'),
});

/** Whether a query lambda will not run at all, so that where it would have run is beside the point. */
function isRefused(lambda: AnalyzedLambda): boolean {
  return obstaclesOf(lambda).length > 0 || writesOf(lambda).length > 0;
}

function findingsIn(lambda: AnalyzedLambda): Finding<Id>[] {
  const verdict = verdictOn(lambda);
  if (!verdict) return [];
  // A lambda in another file has only its name here to underline, so it gets one report.
  const uses = functionUsesOf(lambda).filter(
    use => use.isInstanceMethod || use.node.getSourceFile() === lambda.file.source,
  );
  const unexplained = verdict.parts.filter(part => !uses.some(use => causes(use, part, lambda)));
  return [
    ...uses.filter(use => !use.isInstanceMethod).map(use => describeUse(use, verdict, lambda)),
    ...unexplained.filter(part => part.isCertain).map(part => describePart(part, lambda)),
  ];
}

function describeUse(
  use: FunctionUse,
  { parts, inlined }: TranslationVerdict,
  lambda: AnalyzedLambda,
): Finding<Id> {
  const { node, name, access } = use;
  const { value } = access;
  const around = parts.filter(({ range }) => covers(range, access.use.node));
  // A part's range can span conditions or aggregates that stay behind as SQL.
  const staysBehind = value.kind === 'function' && inlined.has(value);
  const part =
    around.find(one => causes(use, one, lambda)) ?? (staysBehind ? undefined : around[0]);

  if (!part) return { node, messageId: 'inlined', data: { name } };
  // Library code is never inlined, so it does not matter how little is known of its arguments.
  if (value.kind === 'import' && !lambda.snapshot.graph.isUnknown(value)) {
    return { node, messageId: 'library', data: { name } };
  }
  if (!part.isCertain) return { node, messageId: 'unknown', data: { name } };
  return { node, messageId: 'inNode', data: { name, cause: causeOf(part, node, lambda) } };
}

function describePart(part: ShippedPart, lambda: AnalyzedLambda): Finding<Id> {
  const { fn, range } = part.cause;
  const exact = lambda.snapshot.nodeAt(fn, range);
  const isOwn = exact && contains(lambda.argument, exact);
  const node = isOwn ? exact : lambda.argument;
  const cause = causeOf(part, node, lambda);

  return isOwn || ts.isFunctionLike(node)
    ? { node, messageId: 'builtIn', data: { cause } }
    : { node, messageId: 'inNode', data: { name: shortText(node), cause } };
}

/** The construct that forced a part to Node, with its place unless that is what is underlined. */
function causeOf(
  { construct, cause }: ShippedPart,
  shown: ts.Node,
  lambda: AnalyzedLambda,
): string {
  const node = lambda.snapshot.nodeAt(cause.fn, cause.range);
  const { source } = lambda.file;
  const isShown = !node || (node === shown && node.getSourceFile() === source);
  return isShown ? construct : `${construct} (${placeOf(node, source)})`;
}

/** Whether the translator gave up at this call, or somewhere in the code that it leads to. */
function causes(
  { access, node }: FunctionUse,
  { cause, range }: ShippedPart,
  lambda: AnalyzedLambda,
): boolean {
  const { snapshot } = lambda;
  if (!covers(range, access.use.node)) return false;
  if (cause.fn === snapshot.fn) {
    const at = snapshot.nodeAt(cause.fn, cause.range);
    return at === node || (at === node.parent && access.role !== 'call');
  }
  return (
    access.value === cause.fn ||
    snapshot.accesses.some(other => other.value === cause.fn && withCallers(other).includes(access))
  );
}
