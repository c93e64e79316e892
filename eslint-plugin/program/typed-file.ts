import type { TSESLint } from '@typescript-eslint/utils';
import type ts from 'typescript';
import { getOrInsert } from '../../codegen/support/memoize.js';
import { openInProject } from './open-in-project.js';

/** The file being linted, as TypeScript sees it. Rules read this tree, since they cross files. */
export interface TypedFile {
  readonly source: ts.SourceFile;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
}

const files = new WeakMap<object, TypedFile | undefined>();

/** The file in the parser's program, or in one of our own if the parser was not asked for types. */
export function typedFile(
  sourceCode: Readonly<TSESLint.SourceCode>,
  fileName: string,
): TypedFile | undefined {
  return getOrInsert(files, sourceCode, () => {
    const { program, esTreeNodeToTSNodeMap } = sourceCode.parserServices ?? {};
    const found = program
      ? { program, source: esTreeNodeToTSNodeMap?.get(sourceCode.ast) }
      : openInProject(fileName, sourceCode.text);
    if (!found?.source) return undefined;
    return { ...found, source: found.source, checker: found.program.getTypeChecker() };
  });
}
