import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { LAMBDA_ROLES, OWNERS } from '../../../eslint-plugin/api-calls/vocabulary.js';
import { findAll } from '../../../eslint-plugin/program/nodes.js';
import { ROOT } from '../../support/lint-project.js';

const HANDLES = ['Aggregates', 'AllRows', 'Group', 'WindowFunctions'];
const TAKES_LAMBDA = /=>|\b(Predicate|Selector|Key|WithLambda|OfValues)</;

describe("the plugin's list of methods that take lambdas", () => {
  it('is that of the public API', () => {
    const folders = ['runtime/api/query', 'runtime/api/write'].map(folder => join(ROOT, folder));
    const methods = folders
      .flatMap(folder => ts.sys.readDirectory(folder, ['.ts']))
      .map(path => ts.createSourceFile(path, ts.sys.readFile(path), ts.ScriptTarget.Latest, true))
      .flatMap(file =>
        findAll(file, node => ts.isMethodDeclaration(node) || ts.isMethodSignature(node)),
      )
      .filter(({ parent }) => parent.name && !HANDLES.includes(parent.name.text))
      .filter(method => ts.isIdentifier(method.name) && !method.getFullText().includes('@internal'))
      .filter(({ parameters }) =>
        parameters.some(parameter => TAKES_LAMBDA.test(parameter.getText())),
      );
    const names = new Set(
      methods.map(({ name }) => name.text).filter(name => !(name in Promise.prototype)),
    );
    expect(OWNERS).to.include.members(methods.map(({ parent }) => parent.name.text));
    expect([...names]).to.have.members(Object.keys(LAMBDA_ROLES));
  });
});
