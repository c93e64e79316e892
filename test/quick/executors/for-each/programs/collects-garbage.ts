// Merges into a private field and a variable, and collects garbage at every chance afterwards.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { inTasks } from '../../../../support/rebuilt.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

class Sum {
  #total = 0;
  add = (n: number) => void (this.#total += n);
  get total() {
    return this.#total;
  }
}

const sum = new Sum();
let total = 0;
for (let round = 0; round < 3; round++) {
  inTasks([[1, 2, 3, 4]], n => {
    sum.add(n);
    total += n;
  });
  for (let microtask = 0; microtask < 4; microtask++) {
    collectGarbage();
    await undefined;
  }
}
console.log(sum.total, total);
