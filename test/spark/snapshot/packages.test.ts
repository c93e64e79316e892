import { expect } from 'chai';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import _, { memoize } from 'lodash-es';
import { DateTime, Settings } from 'luxon';
import { perTask, type Query } from 'typespark';
import { z } from 'zod';
import { rejection } from '../../support/rejection.js';
import { sharedSpark } from '../../support/shared-spark.js';
import './setup.js';

// Set-up lasts as long as the process, so none of this is of a kind that another test depends on.
Settings.defaultZone = 'Asia/Tokyo';
Decimal.set({ rounding: Decimal.ROUND_DOWN });

const Person = z.object({ name: z.string().min(2), age: z.number().default(18) });
const squared = memoize((n: number) => n * n);
const opened = DateTime.now().set({ year: 2024, month: 1, day: 31 });

describe('packages on Spark', () => {
  const rows = [
    { id: 1, day: '03/04/2024', price: '2.5', json: '{"name":"Ada"}', scores: [3, 1, 2] },
    { id: 2, day: '11/12/2023', price: '0.99', json: '{"name":"B"}', scores: [9] },
  ];
  let query: Query<(typeof rows)[number]>;
  before(async () => (query = (await sharedSpark()).push(rows).orderBy(r => r.id)));

  it('are as the program set them up', async () => {
    const results = await query
      .select(r => ({
        day: dayjs(r.day, 'DD/MM/YYYY').format('D MMMM'),
        hour: DateTime.fromMillis(r.id).hour,
        price: new Decimal(r.price).toFixed(0),
      }))
      .toArray();
    expect(results).to.deep.equal([
      { day: '3 April', hour: 9, price: '2' },
      { day: '11 December', hour: 9, price: '0' },
    ]);
  });

  it('have the objects that the program made with them', async () => {
    const results = await query
      .select(r => ({
        age: Person.safeParse(JSON.parse(r.json)).data?.age ?? null,
        least: _.chain(r.scores).sortBy().map(squared).first().value(),
        due: opened.plus({ months: r.id }).toFormat('d MMMM'),
      }))
      .toArray();
    expect(results).to.deep.equal([
      { age: 18, least: 1, due: '29 February' },
      { age: null, least: 81, due: '31 March' },
    ]);
  });

  it('may be set up by the lambda itself', async () => {
    const results = await query
      .select(r => {
        Decimal.set({ precision: 2 });
        return { id: r.id, third: new Decimal(r.id).div(3).toString() };
      })
      .toArray();
    expect(results.map(({ third }) => third)).to.deep.equal(['0.33', '0.66']);
  });

  it('are refused when set up inside a function, and then work through perTask', async () => {
    const { precision } = Decimal;
    try {
      Decimal.set({ precision: 3 });
      const thirds = query.select(r => new Decimal(r.id).div(3).toString());
      const { message } = await rejection(thirds.toArray(), 'NOT_SHIPPABLE');
      expect(message).to.include('decimal.js').and.include('perTask');

      const Short = perTask(() => Decimal.set({ precision: 3 }));
      const results = await query.select(r => new Short.value(r.id).div(3).toString()).toArray();
      expect(results).to.deep.equal(['0.333', '0.666']);
    } finally {
      Decimal.set({ precision });
    }
  });
});

describe('perTask on Spark', () => {
  let ids: Query<number>;
  before(async () => {
    const spark = await sharedSpark();
    ids = spark.sql<{ id: number }>`select id from range(0, 12, 1, 4)`.select(row => row.id);
  });

  it('is made once in each task, in select, where and forEach', async () => {
    const seen = perTask(() => new Set<number>());
    const place = (id: number) => seen.value.add(id).size;
    place(100);

    const places = await ids.select(id => place(id)).toArray();
    expect(places).to.have.members([1, 2, 3, 1, 2, 3, 1, 2, 3, 1, 2, 3]);
    expect(await ids.where(id => place(id) === 1).toArray()).to.have.members([0, 3, 6, 9]);
    let total = 0;
    await ids.forEach(id => void (total += place(id))).do();
    expect(total).to.equal(24);
  });

  it('never becomes a constant in SQL', async () => {
    const pid = perTask(() => process.pid);
    const pids = await ids.select(id => ({ id, pid: pid.value })).toArray();
    expect(pids.map(row => row.pid))
      .to.have.length(12)
      .and.not.include(pid.value);
  });
});
