import { expect } from 'chai';
import type { Query } from 'typespark';

/** Whether some part of a query is handed to Node, which `toSql` shows as a step of its own. */
export async function usesNode(query: Query<unknown>): Promise<boolean> {
  return (await query.toSql()).includes('-- The rows that go into _node');
}

/** Falling back to Node gives right answers, and so would hide a wrong translation. */
export async function expectOnlySql(query: Query<unknown>): Promise<void> {
  expect(await usesNode(query), 'part of the query runs in Node').to.equal(false);
}
