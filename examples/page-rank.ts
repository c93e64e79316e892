// Ranks pages by the links between them. A page's rank is the chance that a reader who mostly
// follows links, and now and then jumps to any page, is on that one.
//
//   npx tsx examples/page-rank.ts
import { Spark, SparkMaster, type OrderedQuery } from 'typespark';

export interface Link {
  from: string;
  to: string;
}

export interface Rank {
  page: string;
  rank: number;
}

// Nothing links to `offer`, and `terms` links to nothing.
export const sampleLinks: Link[] = [
  { from: 'home', to: 'shop' },
  { from: 'home', to: 'blog' },
  { from: 'home', to: 'terms' },
  { from: 'blog', to: 'home' },
  { from: 'blog', to: 'shop' },
  { from: 'shop', to: 'home' },
  { from: 'shop', to: 'basket' },
  { from: 'basket', to: 'shop' },
  { from: 'basket', to: 'terms' },
  { from: 'offer', to: 'shop' },
];

/** The chance that the reader follows a link. */
const DAMPING = 0.85;

/** Every page, highest rank first. The ranks add up to 1. */
export async function pageRank(
  spark: Spark,
  allLinks: Iterable<Link>,
  rounds: number,
): Promise<OrderedQuery<Rank>> {
  const links = spark.push(allLinks).distinct();
  const names = links.selectMany(link => [link.from, link.to]).distinct();
  const outgoing = links
    .groupBy(link => link.from)
    .select(g => ({ page: g.key, targets: g.toArray(link => link.to) }));

  const total = await names.count();
  let pages = await names
    .join(
      outgoing,
      name => name,
      out => out.page,
      (page, out) => ({ page, targets: out?.targets ?? [], rank: 1 / total }),
      'left',
    )
    .checkpoint();

  for (let round = 0; round < rounds; round++) {
    // From a page with no links, the reader can only jump.
    const stranded = await pages.where(p => p.targets.length === 0).sum(p => p.rank);
    const byJumping = (1 - DAMPING + DAMPING * stranded) / total;
    const byLinks = pages
      .selectMany(
        p => p.targets,
        (p, target) => ({ target, share: p.rank / p.targets.length }),
      )
      .groupBy(s => s.target)
      .select(g => ({ page: g.key, rank: DAMPING * g.sum(s => s.share) }));

    // Without the checkpoint, each round's action would compute all the rounds before it again.
    pages = await pages
      .join(
        byLinks,
        p => p.page,
        linked => linked.page,
        (p, linked) => ({ ...p, rank: byJumping + (linked?.rank ?? 0) }),
        'left',
      )
      .checkpoint();
  }

  return pages.select(({ page, rank }) => ({ page, rank })).orderByDescending(p => p.rank);
}

if (process.argv[1] === import.meta.filename) {
  await using spark = await Spark.connect(process.env.LIVY_URL ?? SparkMaster.local(), 'PageRank');
  const ranks = await pageRank(spark, sampleLinks, 10);
  await ranks.show();
}
