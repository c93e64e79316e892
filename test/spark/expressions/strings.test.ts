import { expect } from 'chai';
import type { Spark } from 'typespark';
import { expectLikeNode, inSql } from '../../support/like-node.js';
import { usesNode } from '../../support/only-sql.js';
import { rejection } from '../../support/rejection.js';
import { sharedSpark } from '../../support/shared-spark.js';

describe('strings in SQL', () => {
  let spark: Spark;
  before(async () => {
    spark = await sharedSpark();
  });

  const texts = (...values: string[]) => spark.push(values.map(s => ({ s })));

  it('finds awkward text, and gives it back unchanged', async () => {
    const names = [
      "O'Neil",
      'say "hi"',
      'a\\fb',
      'a\fb',
      'a\nb',
      '%s',
      '${spark.master}',
      '한국어',
    ];
    const found = await inSql(texts(...names), ({ s }) => names.filter(name => name === s));
    expect(found).to.deep.equal(names.map(name => [name]));
  });

  it('reads no wildcard or pattern into plain text', () =>
    expectLikeNode(texts('5%', 'five', 'a.b', 'a_a', ''), ({ s }) => ({
      percent: s.includes('%'),
      underscore: s.startsWith('_'),
      parts: s.split('.'),
      first: s.replace('a', '[$&]'),
      all: s.replaceAll('a', '$$'),
      before: s.replace('', '>'),
      between: s.replaceAll('', '-'),
    })));

  it('counts and orders UTF-16 units', () =>
    expectLikeNode(texts('😀', '\uffff', 'a😀b', '😀😁', '𐐨𐐨', 'plain', '\t x\u00a0'), ({ s }) => ({
      length: s.length,
      below: s < '😀',
      at: s.indexOf('b'),
      code: s.charCodeAt(1),
      padded: s.padStart(4, '*'),
      trimmed: s.trim(),
      capital: s[0].toUpperCase() + s.slice(1),
      upper: (s.slice(0, 1) + s.slice(1)).toUpperCase(),
      rejoined: s
        .split('')
        .map(unit => unit)
        .join(''),
      sameHalf: s[0] === '😁'[0],
    })));

  it('changes case twice when told to', () =>
    expectLikeNode(texts('Straße', 'İ').repartition(1), ({ s }) => s.toUpperCase().toLowerCase()));

  it('ends a word with ς', () =>
    expectLikeNode(texts('ΟΔΟΣ ΟΔΟΣ.', 'Α1Σ', 'ΑΣ1Α', 'ΑΣ-Α', "ΑΣ'Α", 'Σ', 'ΑΣΣ'), ({ s }) => [
      s.toLowerCase(),
      s.slice(0, -1).toLowerCase(),
    ]));

  it('gives U+FFFD for half a pair that leaves the lambda', async () => {
    const halves = await inSql(texts('😀a'), ({ s }) => [s[0], s.slice(1), `${s[0]}b`]);
    expect(halves).to.deep.equal([['\ufffd', '\ufffda', '\ufffdb']]);
  });

  it('writes null into text', () =>
    expectLikeNode(
      spark.push([
        { a: 'a', b: null },
        { a: 'a', b: 'b' },
      ]),
      ({ a, b }) => [a + b, `${b}`],
    ));

  it("gives regular expressions JavaScript's meaning", () =>
    expectLikeNode(texts('a\n', 'a\u00a0b', 'É', '😀', 'café au', '2024-05-06'), ({ s }) => ({
      end: /a$/.test(s),
      space: /\s/.test(s),
      folded: /é/i.test(s),
      any: /^[^]$/.test(s),
      codePoint: /^.$/u.test(s),
      words: s.replace(/\b[a-z]/g, '_$&'),
      date: s.replace(/(?<year>\d+)-(\d+)-(\d+)/, '$3/$2/$<year>0'),
      month: s.match(/-(\d+)-/)?.[1] ?? null,
    })));

  it('leaves to Node a pattern that Java would run differently', async () => {
    const query = texts('aa', 'b').select(({ s }) => /^(a)?\1b?$/.test(s));
    expect(await usesNode(query)).to.equal(true);
    expect(await query.toArray()).to.deep.equal([true, true]);
  });

  it('fails where JavaScript throws, but not behind a guard', async () => {
    const counts = spark.push([{ n: 2 }, { n: -1 }]).repartition(1);
    await rejection(counts.select(({ n }) => 'ab'.repeat(n)).toArray(), 'FUNCTION_FAILED');
    await expectLikeNode(counts, ({ n }) => n >= 0 && 'ab'.repeat(n).length > 3);
  });
});
