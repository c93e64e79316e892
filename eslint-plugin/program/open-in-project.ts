import { createProjectService } from '@typescript-eslint/project-service';
import { resolve } from 'node:path';
import ts from './typescript.cjs';

const SCRIPT = /\.[cm]?[jt]sx?$/;

/** For files that no tsconfig.json covers. */
const LOOSE_OPTIONS: ts.server.protocol.InferredProjectCompilerOptions = {
  allowJs: true,
  strict: true,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  target: ts.ScriptTarget.ESNext,
  lib: ['esnext'],
  types: ['node'],
};

let service: ts.server.ProjectService | undefined;
let looseFile: string | undefined;

/**
 * Finds the types of a file as an editor would. Asking the parser for them instead would clash with
 * a user's own `parserOptions.project`, and would fail on each file outside their tsconfig.json.
 */
export function openInProject(
  fileName: string,
  text: string,
): { program: ts.Program; source: ts.SourceFile | undefined } | undefined {
  if (!SCRIPT.test(fileName)) return undefined;
  service ??= startService();
  // Each loose file that stayed open would hold a whole program.
  if (looseFile !== undefined) service.closeClientFile(looseFile);

  const path = ts.server.toNormalizedPath(resolve(fileName));
  service.openClientFile(path, text);
  const project = service.getDefaultProjectForFile(path, true);
  looseFile = project?.projectKind === ts.server.ProjectKind.Inferred ? path : undefined;
  const program = project?.getLanguageService().getProgram();
  return program && { program, source: program.getSourceFile(path) };
}

function startService(): ts.server.ProjectService {
  const started = createProjectService().service;
  started.setCompilerOptionsForInferredProjects(LOOSE_OPTIONS);
  return started;
}
