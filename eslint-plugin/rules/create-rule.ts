import { ESLintUtils, type JSONSchema, type TSESLint } from '@typescript-eslint/utils';
import type ts from 'typescript';
import { typedFile, type TypedFile } from '../program/typed-file.js';
import { docsUrl } from './manifest.js';

/** How much a finding matters. ESLint has no `info`, so each preset maps it to its own choice. */
export type Level = 'error' | 'warning' | 'info' | 'off';

/** A change to the linted file: these positions get this text. */
export type Edit = readonly [start: number, end: number, text: string];

interface Message<Id> {
  readonly messageId: Id;
  readonly data?: Readonly<Record<string, string | number | undefined>>;
}

export interface Finding<Id> extends Message<Id> {
  /** What to underline, in the linted file. */
  readonly node: ts.Node;
  readonly suggestions?: readonly (Message<Id> & { readonly edits: readonly Edit[] })[] | undefined;
}

interface Definition<Id extends string, Options> {
  readonly name: `DFSP${string}`;
  readonly level: Level;
  readonly description: string;
  /** Each is shown after the rule's code. */
  readonly messages: Readonly<Partial<Record<Id, string>>>;
  /** The labels of its editor suggestions. */
  readonly suggestions?: Readonly<Partial<Record<Id, string>>>;
  readonly options?: { readonly schema: JSONSchema.JSONSchema4; readonly defaults: Options };
  readonly check: (file: TypedFile, options: Options) => Iterable<Finding<NoInfer<Id>>>;
}

export type Rule = TSESLint.RuleModule<string, unknown[], { level: Level }>;

const withDocs = ESLintUtils.RuleCreator<{ level: Level }>(docsUrl);

/** An ESLint rule from a function that lists what is wrong with a typed file. */
export function createRule<Id extends string, Options = undefined>(
  definition: Definition<Id, Options>,
): Rule {
  const { name, level, description, messages, suggestions, options, check } = definition;
  const coded = Object.entries(messages).map(([id, text]) => [id, `${name}: ${String(text)}`]);
  return withDocs<unknown[], string>({
    name,
    meta: {
      type: level === 'error' ? 'problem' : 'suggestion',
      docs: { description, level },
      messages: { ...(Object.fromEntries(coded) as Record<string, string>), ...suggestions },
      hasSuggestions: suggestions !== undefined,
      schema: options ? [options.schema] : [],
      defaultOptions: options ? [options.defaults] : [],
    },
    create: (context, [chosen]) => ({
      Program() {
        const file = typedFile(context.sourceCode, context.filename);
        if (file) reportAll(check(file, chosen as Options), context);
      },
    }),
  });
}

/** Two lambdas may share a helper, so the same finding can come twice. */
function reportAll(
  findings: Iterable<Finding<string>>,
  context: Readonly<TSESLint.RuleContext<string, unknown[]>>,
): void {
  const reported = new Set<string>();
  for (const { node, messageId, data, suggestions = [] } of findings) {
    const identity = JSON.stringify([node.pos, node.end, messageId, data]);
    if (reported.has(identity)) continue;
    reported.add(identity);
    context.report({
      loc: {
        start: context.sourceCode.getLocFromIndex(node.getStart()),
        end: context.sourceCode.getLocFromIndex(node.end),
      },
      messageId,
      data,
      suggest: suggestions.map(({ edits, ...message }) => ({
        ...message,
        fix: fixer => edits.map(([start, end, text]) => fixer.replaceTextRange([start, end], text)),
      })),
    });
  }
}
