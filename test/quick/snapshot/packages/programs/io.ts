import logger from './lib/node_modules/logger/index.cjs';

logger.configure({ prefix: '> ' });
compare('set-up without I/O', () => logger.format('a'));

const next = logger.open('log.txt');
compare('refused logger: an object that was made with I/O', () => next());

logger.configure({ prefix: '# ', file: 'log.txt' });
compare('refused logger: set-up that does I/O', () => logger.format('a'));
