// Spark's RankingMetrics, where an item is either wanted or not.

export const RANKING_METRICS = [
  {
    name: "meanAveragePrecision",
    title: "MAP",
    help: "The mean precision at each wanted item, over all that are wanted.",
    higherIsBetter: true,
  },
  {
    name: "meanAveragePrecisionAtK",
    title: "MAP at k",
    help: "The same, over as many as fit into the first k.",
    higherIsBetter: true,
  },
  {
    name: "precisionAtK",
    title: "Precision at k",
    help: "The share of the first k that are wanted.",
    higherIsBetter: true,
  },
  {
    name: "ndcgAtK",
    title: "NDCG at k",
    help: "How near the first k are to the best order. Hits near the top count more.",
    higherIsBetter: true,
  },
  {
    name: "recallAtK",
    title: "Recall at k",
    help: "The share of the wanted items that are among the first k.",
    higherIsBetter: true,
  },
] as const;

export type RankingMetrics = Record<(typeof RANKING_METRICS)[number]["name"], number>;

export interface Ranked {
  /** The best first. */
  picks: readonly unknown[];
  wanted: ReadonlySet<unknown>;
}

const gainAt = (rank: number): number => 1 / Math.log(rank + 2);

/** A list with nothing wanted scores 0. */
export function rankingMetrics(lists: readonly Ranked[], k: number): RankingMetrics {
  const means = {
    meanAveragePrecision: 0,
    meanAveragePrecisionAtK: 0,
    precisionAtK: 0,
    ndcgAtK: 0,
    recallAtK: 0,
  };
  for (const { picks, wanted } of lists.filter((list) => list.wanted.size > 0)) {
    const reachable = Math.min(wanted.size, k);
    let bestGain = 0;
    for (let rank = 0; rank < reachable; rank++) bestGain += gainAt(rank);
    const hits = [...picks.keys()].filter((rank) => wanted.has(picks[rank]));
    for (const [earlier, rank] of hits.entries()) {
      const precision = (earlier + 1) / (rank + 1);
      means.meanAveragePrecision += precision / wanted.size;
      if (rank >= k) continue;
      means.meanAveragePrecisionAtK += precision / reachable;
      means.precisionAtK += 1 / k;
      means.ndcgAtK += gainAt(rank) / bestGain;
      means.recallAtK += 1 / wanted.size;
    }
  }
  for (const { name } of RANKING_METRICS) means[name] /= lists.length;
  return means;
}
