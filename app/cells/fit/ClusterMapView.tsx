import { useMemo, type ReactNode } from "react";
import { sum } from "../../../src/base/collections.ts";
import { formatCount, plural } from "../../../src/base/words.ts";
import type { ClusterMap } from "../../../src/cells/cluster-map.ts";
import type { PointsPlot } from "../../../src/pipeline/stage.ts";
import { PointsView } from "./PointsView.tsx";

const MOST_LANDMARKS = 40;

function plotOf({ shares, clusters, points, rowCount }: ClusterMap): PointsPlot {
  const [x, y] = shares.map(
    (share, index) => `Component ${index + 1} (${Math.round(100 * share)}% of the variance)`,
  );
  const landmarks = clusters.slice(0, MOST_LANDMARKS).map((cluster, group) => {
    const own = points.filter((point) => point.group === group);
    const meanOf = (axis: "x" | "y"): number => sum(own.map((point) => point[axis])) / own.length;
    return { name: String(cluster), x: meanOf("x"), y: meanOf("y") };
  });
  return {
    kind: "points",
    title: "The rows on two principal components",
    subtitle:
      points.length < rowCount ? `${formatCount(points.length)} of ${plural(rowCount, "row")}` : undefined,
    x,
    y,
    points,
    groups: clusters.map((cluster) => `Cluster ${cluster}`),
    landmarks,
  };
}

export function ClusterMapView({ map }: { map: ClusterMap }): ReactNode {
  return <PointsView view={useMemo(() => plotOf(map), [map])} />;
}
