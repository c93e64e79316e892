import { expect } from 'chai';
import { pageRank, sampleLinks, type Link } from '../../../examples/page-rank.js';
import { sharedSpark } from '../../support/shared-spark.js';

/** Multiplies by the matrix of the chances of going from each page to each. */
function byMatrix(links: Link[], rounds: number): Map<string, number> {
  const pages = [...new Set(links.flatMap(({ from, to }) => [from, to]))];
  const chance = (from: string, to: string): number => {
    const linked = links.filter(link => link.from === from).map(link => link.to);
    const targets = linked.length > 0 ? linked : pages;
    return 0.15 / pages.length + (targets.includes(to) ? 0.85 / targets.length : 0);
  };
  let ranks = pages.map(() => 1 / pages.length);
  for (let round = 0; round < rounds; round++) {
    ranks = pages.map(to => pages.reduce((sum, from, i) => sum + ranks[i] * chance(from, to), 0));
  }
  return new Map(pages.map((page, index) => [page, ranks[index]]));
}

describe('examples/page-rank.ts', () => {
  it('ranks as the matrix does, and counts a repeated link once', async () => {
    const expected = byMatrix(sampleLinks, 3);
    const query = await pageRank(await sharedSpark(), [...sampleLinks, sampleLinks[0]], 3);
    const ranks = await query.toArray();

    const inOrder = [...expected].sort(([, a], [, b]) => b - a);
    expect(ranks.map(({ page }) => page)).to.deep.equal(inOrder.map(([page]) => page));
    for (const [index, [page, rank]] of inOrder.entries()) {
      expect(ranks[index].rank, page).to.be.closeTo(rank, 1e-12);
    }
  });
});
