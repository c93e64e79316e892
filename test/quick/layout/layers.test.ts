import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';

describe("the project's own lint", () => {
  const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked as never });

  async function problems(filePath: string, code: string): Promise<string> {
    const [{ messages }] = await eslint.lintText(code, { filePath });
    return messages.map(({ message }) => message).join('\n');
  }

  it('takes an import that goes down', async () => {
    const code = "export { t } from '../../rows/schema/t.js';";
    expect(await problems('runtime/api/read/new.ts', code)).to.equal('');
  });

  it('refuses one that goes up a layer, in any form', async () => {
    for (const code of [
      "import '../api/spark.js';",
      "export * from '../api/spark.js';",
      "export type { Spark } from '../rows/../api/spark.js';",
      "await import('../api/spark.js');",
      "export type All = typeof import('../api/spark.js');",
    ]) {
      expect(await problems('runtime/session/new.ts', code), code).to.include(
        '`runtime/session/` may not import from `runtime/api/`',
      );
    }
  });

  it('refuses one that would close a circle inside a layer', async () => {
    const sibling = await problems('codegen/queries/job/new.ts', "import '../plan/plan.js';");
    expect(sibling).to.include('may not import from `codegen/queries/plan/`');
    const parent = await problems('codegen/queries/steps/new.ts', "import '../compile.js';");
    expect(parent).to.include('may not import from `codegen/queries/`');
  });

  it('asks for the place of a new folder', async () => {
    const found = await problems('runtime/extras/new.ts', "import '../support/warn.js';");
    expect(found).to.include('`runtime/extras/` has no place');
  });

  it('keeps Livy out of the API', async () => {
    for (const path of ['livy/session', 'local/server/start-server', 'connection/batch/submit']) {
      expect(await problems('runtime/api/new.ts', `import '../${path}.js';`)).to.include(
        'restricted',
      );
    }
  });
});

describe('the source', () => {
  const foldersIn = (folder: string) =>
    readdirSync(folder, { withFileTypes: true }).flatMap(entry =>
      entry.isDirectory() ? entry.name : [],
    );

  it('has at most ten layers in each half', () => {
    for (const half of ['runtime', 'codegen']) expect(foldersIn(half)).to.have.length.within(1, 10);
  });

  it("imports only downwards among the driver's Python packages", () => {
    const root = 'runtime/session/python/typespark_driver';
    const order = 'session databases writes files functions rows queries jvm sniffing common'.split(
      ' ',
    );
    expect(foldersIn(root).filter(name => name !== '__pycache__')).to.have.members(order);
    for (const [position, name] of order.entries()) {
      const files = readdirSync(`${root}/${name}`, { recursive: true, encoding: 'utf8' });
      for (const file of files.filter(each => each.endsWith('.py'))) {
        const fromRoot = new RegExp(`(?<=^from \\.{${file.split('/').length + 1}})\\w+`, 'gm');
        const imported = readFileSync(`${root}/${name}/${file}`, 'utf8').match(fromRoot) ?? [];
        const above = imported.filter(each => order.slice(0, position).includes(each));
        expect(above, `${name}/${file}`).to.deep.equal([]);
      }
    }
  });
});
