import { sum } from "../../base/collections.ts";
import type { Fault } from "../../base/problem.ts";
import { formatCount, plural } from "../../base/words.ts";
import type { View } from "../../pipeline/stage.ts";
import { figure, tableViews } from "../feature/views.ts";
import { slotName } from "../slot-names.ts";
import type { StoredCentres } from "./clusterer.ts";
import { MOST_COMPARED_CLUSTERS, type Profile, type Profiled } from "./profile.ts";

const clusterName = (cluster: number): string => `Cluster ${cluster}`;

function centreViews({ sizes, distances, names, means, featureCount }: Profile): View[] {
  const compared = distances.map((_, cluster) => clusterName(cluster));
  const remarks = [
    names.length < featureCount && `These ${names.length} of ${plural(featureCount, "feature")} differ most.`,
    compared.length < sizes.length &&
      `These are the first ${compared.length} of ${plural(sizes.length, "cluster")}.`,
  ];
  return [
    {
      kind: "table",
      title: "Distances between the centres",
      columns: ["From", ...distances.map((_, cluster) => `To ${cluster}`)],
      rows: distances.map((row, cluster) => [compared[cluster], ...row.map(figure)]),
      remark: "Spreads and distances are straight lines over the features, as they are scaled.",
    },
    {
      kind: "table",
      title: "Centres, in the columns' own units",
      columns: ["Mean of", ...compared, "All rows"],
      rows: means.map((row, feature) => [names[feature] ?? "", ...row.map(figure)]),
      isWide: true,
      remark: remarks.filter(Boolean).join(" "),
    },
  ];
}

function trialViews({ sizes, trials, trialRows }: Profile, costTitle: string): View[] {
  if (trials.length < 2) return [];
  const curve = (title: string, y: string, key: "cost" | "silhouette"): View => ({
    kind: "curve",
    title,
    x: "k",
    y,
    points: trials
      .map((trial) => ({ x: trial.k, y: trial[key] }))
      .filter((point) => Number.isFinite(point.y)),
  });
  const best = trials.reduce((leader, trial) =>
    leader.silhouette >= trial.silhouette || Number.isNaN(trial.silhouette) ? leader : trial,
  );
  const rows = trialRows < sum(sizes) ? `a sample of ${plural(trialRows, "row")}` : "these rows";
  const verdict = Number.isNaN(best.silhouette) ? "" : ` The silhouette is highest at k = ${best.k}.`;
  return [
    { kind: "note", text: `Other values of k were fitted to ${rows}.${verdict}` },
    curve("Cost by k", costTitle, "cost"),
    curve("Silhouette by k", "Silhouette", "silhouette"),
  ];
}

export function profileViews({ profile }: Profiled, costTitle: string): View[] {
  if (!profile) return [];
  const { sizes, spreads } = profile;
  const total = sum(sizes);
  return [
    ...tableViews("Clusters", ["Cluster", "Rows", "Share, %", "Spread"], sizes.length, (cluster) => [
      clusterName(cluster),
      sizes[cluster],
      figure((100 * sizes[cluster]) / total),
      figure(spreads[cluster]),
    ]),
    ...centreViews(profile),
    ...trialViews(profile, costTitle),
  ];
}

/** All that can be shown of the clusters of a model from Spark. */
export function savedCentreViews(
  { slotNames }: Profiled,
  { slots, centres }: Omit<StoredCentres, "size">,
): View[] {
  if (!slotNames) return [];
  const shown = centres.slice(0, MOST_COMPARED_CLUSTERS);
  const title = shown.length < centres.length ? `The first ${shown.length} centres` : "Centres";
  const columns = ["Feature", ...shown.map((_, cluster) => clusterName(cluster))];
  return tableViews(title, columns, slots.length, (place) => [
    slotName(slotNames, slots[place]),
    ...shown.map((centre) => figure(centre[place])),
  ]).map((view) => (view.kind === "table" ? { ...view, isWide: true } : view));
}

export function profileReport({ profile }: Profiled): Record<string, unknown> {
  return profile ? { clusterSizes: profile.sizes, spreads: profile.spreads, byK: profile.trials } : {};
}

export function fewerClusters({ profile }: Profiled, k: number, advice: string): Fault[] {
  const found = profile?.sizes.filter((size) => size > 0).length ?? k;
  if (found >= k) return [];
  return [
    {
      message: `k: The rows fell into ${plural(found, "cluster")}, not ${formatCount(k)}.`,
      advice,
      param: "k",
    },
  ];
}
