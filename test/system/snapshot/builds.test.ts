import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { deleteSession, freshName, livyUrl } from '../../support/own-livy.js';
import { BUILDS, createProject } from './builds.js';

const EXPECTED = {
  usesNode: false,
  inSql: [
    { id: 2, name: 'nobody!', tier: 'low', gross: 15 },
    { id: 3, name: 'Bo!', tier: 'high', gross: 25 },
  ],
  inNode: ['0,6 EUR,9033,Ada,01,1', '1,16 EUR,9033,undefined,02,2', '7,21 EUR,9033,Bo,03,3'],
  merged: { count: 3, anonymous: true, total: 36, most: 20, rows: 3 },
};

const lineOf = (program: string, code: string) =>
  readFileSync(new URL(`programs/${program}.ts`, import.meta.url), 'utf8')
    .split('\n')
    .findIndex(line => line.includes(code)) + 1;

describe('the same program gives the same rows', () => {
  const session = process.env.TEST_SESSION ?? freshName();
  let project: string;
  before(() => (project = createProject()));
  after(() => process.env.TEST_SESSION ?? deleteSession(session));

  async function failuresOf(args: string[], env: NodeJS.ProcessEnv = {}) {
    const options = { cwd: project, env: { ...process.env, TZ: 'UTC', ...env } };
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [...args, await livyUrl(), session],
      options,
    );
    const { failure, typo, ...results } = JSON.parse(stdout);
    expect(results).to.deep.equal(EXPECTED);
    return { failure, typo };
  }

  Object.entries(BUILDS).forEach(([name, build], index) => {
    it(`under ${name}`, async () => {
      const { failure, typo } = await failuresOf(build(join(project, `build-${index}`)));
      expect(failure).to.include('too far');
      if (name.includes('Istanbul')) {
        // The instrumented files have no source map.
        expect(failure).to.include('pricing.js:');
        expect(typo).to.include('no column for `order.ammount`').and.include('report.js:');
      } else {
        expect(failure)
          .to.include(`pricing.ts:${lineOf('pricing', 'throw')}\n`)
          .and.include(`report.ts:${lineOf('report', 'check(o.id)')}   o => check(o.id)`);
        expect(typo)
          .to.include('no column for `(order as Misspelt).ammount`')
          .and.include(
            `report.ts:${lineOf('report', '.ammount')}   (order: Order) => withVat((order`,
          );
      }
    });
  });

  it("under V8's coverage, which still counts", async () => {
    const coverage = join(project, 'coverage');
    await failuresOf(BUILDS['tsc to ES modules'](join(project, 'covered')), {
      NODE_V8_COVERAGE: coverage,
    });
    const scripts = readdirSync(coverage).flatMap(
      file => JSON.parse(readFileSync(join(coverage, file), 'utf8')).result,
    );
    const { functions } = scripts.find(({ url }) => url.endsWith('covered/report.js'));
    const inSql = functions.find(({ functionName }) => functionName === 'inSql');
    expect(inSql.ranges[0].count).to.equal(2);
  });
});
