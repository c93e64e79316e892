// The floor plan of the source, and the ESLint rule that keeps it. See docs/architecture.md.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath, URL } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/**
 * The subfolders of each folder, highest first, with `.` for its own files. An import may only go
 * down a list, so no circle of folders can form.
 */
const LAYERS = {
  '': 'eslint-plugin runtime codegen',
  runtime: '. cli api connection local livy executors rows snapshot session support',
  'runtime/api': '. table read query write library actions files',
  'runtime/connection': '. batch livy-session',
  'runtime/local': 'server install process',
  'runtime/local/server': '. http apps',
  'runtime/livy': '. servers',
  'runtime/executors': 'for-each . broadcast bundle worker',
  'runtime/rows': 'push results arrow schema',
  'runtime/snapshot': '. packages rehearsal source values inspector',
  'runtime/session': '. progress',
  codegen: 'queries node-steps expressions analysis row-types sql syntax types errors support',
  'codegen/queries': 'changes . user-sql steps plan relation job',
  'codegen/queries/steps': 'joins groups .',
  'codegen/node-steps': 'cutting handoff module',
  'codegen/expressions': 'translate operations calendar primitives ir',
  'codegen/expressions/operations': '. collections dates strings indexing numbers regexp',
  'codegen/analysis': 'effects .',
  'eslint-plugin': '. rules lambdas static-snapshot api-calls program',
};

/** Why a file in one folder may not import from another, if it may not. */
function problemWith(from, to) {
  const [ours, theirs] = [from, to].map(folder => [...relative(ROOT, folder).split(sep), '.']);
  const depth = ours.findIndex((name, index) => name !== theirs[index]);
  if (depth < 0) return undefined;
  const parent = ours.slice(0, depth).join('/');
  const order = LAYERS[parent]?.split(' ') ?? [];
  const [importer, imported] = [ours[depth], theirs[depth]];
  const path = name => `\`${[parent, name].filter(part => part && part !== '.').join('/')}/\``;
  const unlisted = [importer, imported].find(name => !order.includes(name));
  if (unlisted) return `${path(unlisted)} has no place in scripts/layers.js. Give it one.`;
  return order.indexOf(importer) < order.indexOf(imported)
    ? undefined
    : `${path(importer)} may not import from ${path(imported)}, which is above it. ` +
        'Move what both need down, or pass it in.';
}

export const importsGoDown = {
  meta: { type: 'problem', schema: [] },
  create: context => ({
    ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType) > Literal.source'(
      node,
    ) {
      if (!String(node.value).startsWith('.')) return;
      const folder = dirname(context.filename);
      const message = problemWith(folder, dirname(resolve(folder, node.value)));
      if (message) context.report({ node, message });
    },
  }),
};
