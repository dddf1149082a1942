import { FlaskConical } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { formatNumber, formatPValue } from "../../../src/base/words.ts";
import { stillToChoose, type TestCell } from "../../../src/cells/test/fields.ts";
import type { Finding, TestChart } from "../../../src/cells/test/finding.ts";
import { sourceRows } from "../../../src/notebook/placing.ts";
import { Chart } from "../../charts/Chart.tsx";
import { mend } from "../../state/actions.ts";
import { Chip } from "../../ui/Chip.tsx";
import { FaultNotice } from "../../ui/Notice.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { metricText, Tile } from "../evaluate/MetricTiles.tsx";
import { BarsView } from "../fit/BarsView.tsx";
import { TableView } from "../fit/TableView.tsx";
import { Output } from "../parts.tsx";
import { KINDS } from "./kinds.ts";
import { countsPlan, gridPlan, linesPlan } from "./test-charts.ts";
import "./test.css";
import { newTest, TestForm } from "./TestForm.tsx";

type Props = CellProps<TestCell, Finding>;

function Drawn({ chart }: { chart: Exclude<TestChart, { kind: "bars" }> }): ReactNode {
  const plan = useMemo(() => {
    if (chart.kind === "counts") return countsPlan(chart);
    return chart.kind === "grid" ? gridPlan(chart) : linesPlan(chart);
  }, [chart]);
  return <Chart plan={plan} />;
}

function FindingView({ finding }: { finding: Finding }): ReactNode {
  const {
    name,
    statisticName,
    statistic,
    degreesOfFreedom,
    pValue,
    subject,
    rows,
    meaning,
    cautions,
    chart,
    table,
  } = finding;
  const isInfinite = Math.abs(statistic) === Infinity;
  return (
    <>
      <p className="meaning">{meaning}</p>
      <div className="metrics">
        <Tile
          title={statisticName}
          text={isInfinite ? String(statistic) : metricText(statistic)}
          beside={subject ?? name}
        />
        <Tile
          title="Degrees of freedom"
          text={degreesOfFreedom === null ? "none" : metricText(degreesOfFreedom)}
          beside={`n = ${formatNumber(rows)}`}
        />
        <Tile title="p-value" text={formatPValue(pValue)} beside="Below 0.05 counts as evidence" />
      </div>
      <div className="charts">
        {chart && (chart.kind === "bars" ? <BarsView view={chart} /> : <Drawn chart={chart} />)}
        {table && <TableView view={{ kind: "table", ...table }} />}
      </div>
      {!chart && (
        <p className="placeholder">The chart would show single rows, so it was left out with the data.</p>
      )}
      {cautions.length > 0 && <p className="soft small">{cautions.join(" ")}</p>}
    </>
  );
}

function Summary({ cell, status, result }: Props): ReactNode {
  return (
    <>
      {KINDS[cell.kind].title}{" "}
      {cell.counts
        ? "of typed counts"
        : cell.input && (
            <>
              on <Chip>{cell.input}</Chip>
            </>
          )}
      {status.kind === "done" && result && <Chip>{`p ${formatPValue(result.details.pValue)}`}</Chip>}
    </>
  );
}

function Body({ cell, status, result }: Props): ReactNode {
  const isUnfinished = stillToChoose(cell).length > 0;
  const fault = status.kind === "failed" && !isUnfinished ? status.fault : undefined;
  return (
    <>
      <TestForm cell={cell} finding={result?.details} faultyField={fault?.param} />
      {fault && <FaultNotice fault={fault} onFix={(fix) => mend(cell.name, fault, fix)} />}
      {isUnfinished && <p className="placeholder">Choose the rows and the columns to test.</p>}
      {result && !isUnfinished && !fault && (
        <Output status={status}>
          <FindingView finding={result.details} />
        </Output>
      )}
    </>
  );
}

export const testView = defineView<TestCell, Finding>({
  type: "test",
  title: "Test",
  hint: "Ask whether a pattern could be chance",
  icon: FlaskConical,
  create: (above) => newTest("test", "correlation", sourceRows(above)),
  Summary,
  Body,
  showsOwnFault: true,
});
