import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { runProgram, type Build, type Run } from './run-program.js';

/**
 * Holds each case of a run to its name. One that starts with "refused NAME:" must be refused with a
 * message that names that package and `perTask`. Any other must give what it gave in the program.
 */
export function expectOutcomes({ outcomes }: Run, count: number): void {
  expect(Object.keys(outcomes)).to.have.length(count);
  for (const [name, { here, afresh, refusal }] of Object.entries(outcomes)) {
    const [, refused] = /^refused (\S+):/.exec(name) ?? [];
    if (refused === undefined) expect(refusal ?? afresh, name).to.equal(here);
    else {
      expect(refusal ?? afresh, name).to.match(
        new RegExp(`^NOT_SHIPPABLE: .*(package|from) ${refused} .*perTask`),
      );
    }
  }
}

export function logOf({ folder }: Run): string {
  return readFileSync(join(folder, 'log.txt'), 'utf8');
}

export function testBuild(build: Build): void {
  describe(`packages under ${build.compiler}, with "type": "${build.type}"`, () => {
    it("are set up as the program's are, with none of its I/O done again", async () => {
      const run = await runProgram('set-up', build);
      expectOutcomes(run, 10);
      expect(run.outcomes['a dayjs plugin']?.afresh).to.include('2024-04-03');
      expect([run.printed, logOf(run)]).to.deep.equal([['printed once'], 'written once']);
      expect(run.outcomes['a lodash mixin']?.shipped).not.to.include(' once');
    });

    it('make their objects again', async () => {
      expectOutcomes(await runProgram('objects', build), 10);
    });
  });
}

export function testRefusals(build: Build): void {
  it(`is refused under ${build.compiler} as ${build.type}, unless the lambda or perTask repeats it`, async () => {
    const run = await runProgram('refusals', build);
    expectOutcomes(run, 16);
    for (const { shipped = '', refusal = '' } of Object.values(run.outcomes)) {
      expect(shipped + refusal).not.to.include('Kathmandu');
    }
  });
}
