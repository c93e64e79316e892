import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import {
  LAMBDA_ROLES,
  OWNERS,
  SOURCES,
  LIBRARY_VALUES,
} from '../../../eslint-plugin/api-calls/vocabulary.js';
import { findAll } from '../../../eslint-plugin/program/nodes.js';
import * as library from '../../../runtime/api/library/shipped.js';
import { ROOT } from '../../support/lint-project.js';

const HANDLES = ['Aggregates', 'AllRows', 'Group', 'Subtotal', 'WindowFunctions'];
const TAKES_LAMBDA = /=>|\b(Predicate|Selector|AsyncSelector|AsOf|Key|WithLambda|OfValues)</;

const methodsIn = (path: string) =>
  findAll(
    ts.createSourceFile(path, ts.sys.readFile(path), ts.ScriptTarget.Latest, true),
    node => ts.isMethodDeclaration(node) || ts.isMethodSignature(node),
  );

describe("the plugin's vocabulary", () => {
  it('has every method of the public API that takes lambdas', () => {
    const folders = ['query', 'write', 'table'].map(folder => join(ROOT, 'runtime/api', folder));
    const methods = folders
      .flatMap(folder => ts.sys.readDirectory(folder, ['.ts']))
      .flatMap(methodsIn)
      .filter(({ parent }) => parent.name && !HANDLES.includes(parent.name.text))
      .filter(method => ts.isIdentifier(method.name) && !method.getFullText().includes('@internal'))
      .filter(({ parameters }) =>
        parameters.some(parameter => TAKES_LAMBDA.test(parameter.getText())),
      )
      .filter(({ name }) => !(name.text in Promise.prototype));
    const names = new Set(methods.map(({ name }) => name.text));
    expect(OWNERS).to.include.members(methods.map(({ parent }) => parent.name.text));
    expect([...names]).to.have.members(Object.keys(LAMBDA_ROLES));
  });
  it('has every method that brings rows in', () => {
    const sources = ['spark.ts', 'read/reader.ts']
      .flatMap(file => methodsIn(join(ROOT, 'runtime/api', file)))
      .filter(({ name, type }) => ts.isIdentifier(name) && /^(Query|Table)</.test(type?.getText()))
      .map(({ name }) => name.text);
    expect([...new Set(sources)]).to.have.members(SOURCES);
  });

  it('has all that typespark offers to lambdas', () => {
    expect([...LIBRARY_VALUES, 'Schema']).to.have.members(Object.keys(library));
  });
});
