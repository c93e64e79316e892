import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { localeEnvironment } from '../../../runtime/executors/locale-environment.js';

const OFFSETS = '[0, 1.72e12].map(time => new Date(time).getTimezoneOffset()).join()';

describe("a worker's environment", () => {
  const { TZ } = process.env;
  after(() => {
    if (TZ === undefined) delete process.env.TZ;
    else process.env.TZ = TZ;
  });

  for (const zone of ['Europe/Lisbon', 'EST5EDT', 'UTC+3', 'UTC-11', 'IST-5:30', 'No/Where', '']) {
    it(`gives it the offsets of a program whose TZ is "${zone}"`, () => {
      const offsetsWith = (env: NodeJS.ProcessEnv) =>
        String(execFileSync(process.execPath, ['-p', OFFSETS], { env }));
      process.env.TZ = zone;
      expect(offsetsWith({ TZ: 'Asia/Tokyo', ...localeEnvironment() })).to.equal(
        offsetsWith({ TZ: zone }),
      );
    });
  }
});
