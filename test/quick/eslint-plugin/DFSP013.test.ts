import { testRule, times } from './rule-tester.js';

testRule('DFSP013', {
  'uses that can come before destroy, or instead of it': `
    const make = () => spark.broadcast([1]);
    async function inOrder() {
      const b = await make(), other = await make(), copy = b.value;
      const rows = await orders.where(o => has(o.id)).toArray();
      await b.destroy();
      await b.destroy();
      return [rows, copy, other.value, { b: 1 }.b];
      function has(id: number) { return b.value.includes(id); }
    }
    async function onAnotherPath(done: boolean) {
      const b = await make();
      if (done) { await b.destroy(); return; }
      process.on('exit', () => b.destroy());
      try { return b.value; } finally { await b.destroy(); }
    }
    async function replaced() {
      let b = await make();
      await b.destroy();
      b = await make();
      return b.value;
    }
    process.stdin.destroy();
    process.stdin.read();`,
  'a mention in a type': `
    const b = await spark.broadcast([1]);
    await b.destroy();
    const ids: typeof b.value = [];`,
  'helpers with 2^40 paths between them': `
    const b = await spark.broadcast([1]), f0 = () => 1;
    ${Array.from({ length: 40 }, (_, n) => `const f${n + 1} = () => f${n}() + f${n}();`).join('\n')}
    await b.destroy();
    f40();`,
  'direct uses': {
    code: `const b = await spark.broadcast([1]), alias = b;
      await b.destroy();
      orders.where(o => «b».value.includes(o.id));
      console.log({ «b» }, «alias».value);
      class Job { constructor(private rates: typeof b) {}
        async run() {
          try { await orders.count(); } finally { await this.rates.destroy(); }
          if (Math.random() > 0.5) return «this.rates».value;
        } }`,
    reports: [
      { messageId: 'direct', data: { broadcast: 'b', place: 'line 2' } },
      ...times(3, 'direct'),
    ],
  },
  'queries and helpers that were built before': {
    code: `
      const b = await spark.broadcast([1]);
      function has(id: number): boolean { return id > 9 ? has(id - 9) : b.value.includes(id); }
      const known = orders.where(o => has(o.id)), few = known.take(5), write = few.writeJson('x').defer();
      await b.destroy();
      await spark.submit([«write»]);
      await «few».count();
      await orders.count(o => «has»(o.id));
      known.unpersist();`,
    reports: [
      'indirect',
      { messageId: 'indirect', data: { name: 'few', broadcast: 'b', place: 'line 5' } },
      'indirect',
    ],
  },
  'a merge, which needs its broadcast, and a checkpoint, which does not': {
    code: `
      const ids = await spark.broadcast(new Set([1]));
      const known = orders.where(o => ids.value.has(o.id)), saved = await known.checkpoint();
      const save = () => known.checkpoint();
      const merge = spark.table<Order>('t').merge(known, o => o.id, o => o.id).delete();
      await ids.destroy();
      await saved.count();
      await «save»();
      await «merge».do();`,
    reports: ['indirect', 'indirect'],
  },
});
