// A package whose set-up does I/O. The tests install it under `lib/node_modules`.
/* global process */
const { appendFileSync } = process.getBuiltinModule('node:fs');

exports.prefix = '';
exports.format = text => exports.prefix + text;

exports.configure = ({ prefix, file }) => {
  try {
    if (file) appendFileSync(file, 'configured\n');
  } catch {
    // A logger must not fail its program.
  }
  exports.prefix = prefix;
};

exports.open = file => {
  appendFileSync(file, 'opened\n');
  let lines = 0;
  return () => ++lines;
};
