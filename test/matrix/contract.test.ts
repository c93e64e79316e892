// The contract on the server in LIVY_URL, or else on the built-in one.
import { keepsTheContract, startContract, type Contract } from '../support/contract.js';
import { livyUrl } from '../support/own-livy.js';
import { scratchFolder } from '../support/scratch.js';

describe('the contract, on Livy itself', () => {
  let contract: Contract;
  before(async () => {
    const folder = process.env.CONTRACT_FOLDER ?? scratchFolder();
    contract = startContract({ url: await livyUrl(), folder });
  });
  keepsTheContract(() => contract);
});
