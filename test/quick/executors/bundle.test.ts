import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { addDays } from 'date-fns';
import { closureModule } from '../../../codegen/node-steps/module/closure-module.js';
import { captureLambda } from '../../../runtime/snapshot/capture-lambda.js';
import { bundleOf } from '../../../runtime/executors/bundle/bundle.js';
import { addonError } from '../../../runtime/executors/bundle/native-addon.js';
import { rejection } from '../../support/rejection.js';
import { scratchFolder } from '../../support/scratch.js';

const bundleFor = (fn: (...args: never[]) => unknown) =>
  bundleOf(closureModule([captureLambda(fn)]).text);

/** Writes files into a new node_modules, and loads the package `outer` from it. */
function install(files: Record<string, string>): (text: string) => string {
  const root = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, 'node_modules', path)), { recursive: true });
    writeFileSync(join(root, 'node_modules', path), text);
  }
  return createRequire(join(root, 'main.js'))('outer').run;
}

describe('a bundle', () => {
  it('holds what the function uses, and neither the rest of a package nor the client', async () => {
    const text = Buffer.from((await bundleFor((day: Date) => addDays(day, 1))).content).toString();
    expect(text).to.include('function addDays');
    for (const unused of ['function addMonths', 'axios', 'acorn', 'node:inspector']) {
      expect(text).not.to.include(unused);
    }
  });

  it('is named by its code, and not by the values that it captures', async () => {
    const above = (floor: number) => bundleFor((x: number) => x > floor);
    expect(await above(1)).to.equal(await above(2));
    expect((await bundleFor((x: number) => x < 1)).name).not.to.equal((await above(1)).name);
  });

  const addons: Record<string, Record<string, string>> = {
    'required by name': {
      'inner/index.js': 'module.exports = () => require("./a.node")',
      'inner/a.node': '',
    },
    'built by node-gyp': { 'inner/index.js': 'module.exports = 1', 'inner/binding.gyp': '{}' },
    'built by napi-rs': {
      'inner/index.js': 'module.exports = 1',
      'inner/package.json': '{"napi":{}}',
    },
  };
  for (const [how, files] of Object.entries(addons)) {
    it(`names the way to a native addon that is ${how}`, async () => {
      const run = install({
        'outer/package.json': '{}',
        'outer/index.js': 'const inner = require("inner"); exports.run = text => inner(text);',
        ...files,
      });
      const digest = (text: string) => run(text);
      const lambda = captureLambda((text: string) => digest(text));
      const { addon } = await bundleOf(closureModule([lambda]).text);
      expect(addonError(addon!, [lambda]).message).to.include('`digest` → `run` → outer → inner');
    });
  }

  it('says which import it could not find', async () => {
    const run = install({
      'outer/package.json': '{}',
      'outer/index.js': 'exports.run = () => require("absent");',
    });
    const error = await rejection(
      bundleFor((text: string) => run(text)),
      'NOT_SHIPPABLE',
    );
    expect(error.message).to.include('"absent"').and.include('outer/index.js');
  });
});
