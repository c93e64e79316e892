// Runs all the tests in two lanes, since a lane spends much of its time waiting. Options go to mocha.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import process from 'node:process';

/** Each folder gets a process of its own: capturing a lambda is slower in a larger heap. */
const LANES = [['test/spark'], ['test/quick', 'test/system']];

const totals = { passed: 0, failed: 0 };

/** Gives what mocha printed, which with `isLive` is also shown as it comes. */
async function run(folder, isLive) {
  const mocha = spawn('mocha', [folder, ...process.argv.slice(2)], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  mocha.stdout.setEncoding('utf8').on('data', text => {
    output += text;
    if (isLive) process.stdout.write(text);
  });
  const [status] = await once(mocha, 'close');
  const [, passed = 0, failed = 0] = /^(\d+) passed, (\d+) failed$/m.exec(output) ?? [];
  totals.passed += Number(passed);
  totals.failed += status === 0 ? 0 : Math.max(1, Number(failed));
  return output;
}

async function runLane(folders, index) {
  const outputs = [];
  for (const folder of folders) outputs.push(await run(folder, index === 0));
  return outputs;
}

const [, ...unseen] = await Promise.all(LANES.map(runLane));
process.stdout.write(
  `${unseen.flat().join('')}\nIn all: ${totals.passed} passed, ${totals.failed} failed\n`,
);
process.exitCode = totals.failed > 0 ? 1 : 0;
