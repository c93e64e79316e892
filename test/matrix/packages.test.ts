import { testBuild, testRefusals } from '../quick/snapshot/packages/expectations.js';

testBuild({ compiler: 'tsx', type: 'commonjs' });
testBuild({ compiler: 'tsc', type: 'module' });

describe('set-up that cannot be repeated', () => {
  testRefusals({ compiler: 'tsx', type: 'commonjs' });
  testRefusals({ compiler: 'tsc', type: 'module' });
  testRefusals({ compiler: 'tsc', type: 'commonjs' });
});
