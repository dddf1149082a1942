import type { ReactNode } from "react";
import type { ClusterDetails } from "../../../src/cells/evaluate-clusters.ts";
import { clusteringEvaluator } from "../../../src/evaluation/clustering-evaluator.ts";
import { figure } from "../../../src/stages/feature/views.ts";
import { ClusterMapView } from "../fit/ClusterMapView.tsx";
import { TableView } from "../fit/TableView.tsx";
import { MetricTiles } from "./MetricTiles.tsx";

const [SILHOUETTE] = clusteringEvaluator.metrics;
const BY_COSINE = { ...SILHOUETTE, name: "cosineSilhouette", title: "Silhouette by cosine" };

export function ClusterMetrics({ details: { metrics } }: { details: ClusterDetails }): ReactNode {
  return (
    <MetricTiles
      metrics={metrics.cosineSilhouette === undefined ? [SILHOUETTE] : [BY_COSINE, SILHOUETTE]}
      values={metrics}
      beside={(name) =>
        `${name === SILHOUETTE.name ? "By squared distances, as in Spark. " : ""}1 is well apart, and 0 is no better than chance.`
      }
    />
  );
}

export function ClusterCharts({ details: { clusters, map } }: { details: ClusterDetails }): ReactNode {
  const rows = clusters.map(({ cluster, rows: size, silhouette }) => [
    `Cluster ${cluster}`,
    size,
    figure(silhouette),
  ]);
  return (
    <div className="charts">
      {map && <ClusterMapView map={map} />}
      <TableView
        view={{ kind: "table", title: "By cluster", columns: ["Cluster", "Rows", "Silhouette"], rows }}
      />
    </div>
  );
}
