import { testRule, times } from './rule-tester.js';

testRule('DFSP012', {
  'rows that are kept or consumed, and other arrays': `
    const rows = await orders.toArray();
    rows.filter(o => o.id > 1).length;
    (await orders.toArray()).forEach(o => console.log(o));
    (await orders.select(o => o.category).toArray()).join();
    await orders.toArray().then(all => [all.length, all]);
    const other = { toArray: async () => [1] };
    (await other.toArray()).filter(n => n);`,
  'work that a query could not do': `
    await Promise.all((await orders.toArray()).map(async o => o.id));
    await Promise.all((await orders.toArray()).map(o => fetch(o.category)));
    (await orders.toArray()).map(o => (o.note ? new URL(o.note) : null));
    (await orders.toArray()).map(o => console.log(o));`,
  ...Object.fromEntries(
    [
      [
        '(await orders.toArray()).«filter»(o => o.id > 1)',
        'await orders.where(o => o.id > 1).toArray()',
      ],
      [
        '(await orders.toArray({})).«map»(o => o.id).join()',
        '(await orders.select(o => o.id).toArray({})).join()',
      ],
      ['(await orders.take(5).toArray()).«length» > 1', 'await orders.take(5).count() > 1'],
      ['(await orders.toArray()).«length» ** 2', '(await orders.count()) ** 2'],
      ['(await orders.toArray()).«some»(o => o.id > 1)', 'await orders.any(o => o.id > 1)'],
      ['(await orders.toArray())[«0»]?.id', '(await orders.firstOrNull())?.id'],
    ].map(([code, output]) => [
      code,
      {
        code: `const x = ${code};`,
        reports: [{ messageId: 'local', suggests: ['useQuery', `const x = ${output};`] }],
      },
    ]),
  ),
  'with no mechanical repair': {
    code: `
      (await orders.toArray()).«filter»((o, index) => o.id > index);
      (await orders.toArray()).«map»((o, index) => [o.placedAt, index] as const);
      (await orders.toArray()).«slice»(0, 5);
      (await orders.toArray({})).«length»;
      await orders.toArray().then(rows => rows.«length»);`,
    reports: [
      { messageId: 'local', data: { member: 'filter', method: 'where' } },
      ...times(4, 'local'),
    ],
  },
});
