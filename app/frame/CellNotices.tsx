import { Play, Square } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { faultText, type Fault, type Fix } from "../../src/base/problem.ts";
import { timeLeft } from "../../src/base/time-left.ts";
import { formatDuration } from "../../src/base/words.ts";
import type { CellProps } from "../cells/cell-view.ts";
import { Estimate } from "../cells/fit/Estimate.tsx";
import { switchOff } from "../spark/spark-link.ts";
import { useIsOnSpark, useLeftOut } from "../spark/spark-store.ts";
import { mend, reveal } from "../state/actions.ts";
import { runCell, stop } from "../state/shown.ts";
import { isWithoutResult, type Status } from "../state/status.ts";
import { FaultNotice, Notice } from "../ui/Notice.tsx";

/** A cheap cell shows no bar unless it runs for longer than this. */
const TICK_MS = 400;

interface Props extends CellProps {
  isCostly: boolean;
  showsFault: boolean;
}

function Progress({
  name,
  status,
  isCostly,
}: {
  name: string;
  status: Extract<Status, { kind: "running" }>;
  isCostly: boolean;
}): ReactNode {
  const [elapsed, setElapsed] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setElapsed(performance.now() - status.startedAt), TICK_MS);
    return () => clearInterval(timer);
  }, [status.startedAt]);
  if (elapsed === 0 && !isCostly) return null;

  const share = status.progress?.share;
  const left = timeLeft(elapsed, share ?? 0);
  const percent = share === undefined ? "Working…" : `${Math.floor(100 * share)}%`;
  return (
    <div className="row running">
      <progress className="grow" aria-label={`Progress of ${name}`} value={share} />
      <span className="soft small">
        {left === null ? percent : `${percent} · about ${formatDuration(left)} left`}
      </span>
      <button onClick={() => stop(name)}>
        <Square className="solid" /> Stop
      </button>
    </div>
  );
}

function RunButton({ name, label }: { name: string; label: string }): ReactNode {
  return (
    <button className="main" onClick={() => runCell(name)}>
      <Play /> {label}
    </button>
  );
}

/** Says why a cell has no current result, and what to do about it. */
function StateNotice({ cell: { name }, status, isCostly, showsFault }: Props): ReactNode {
  const isOnSpark = useIsOnSpark();
  const leftOut = useLeftOut(name);
  if (leftOut)
    return (
      <Notice buttons={<button onClick={switchOff}>Turn Spark off</button>}>{faultText(leftOut)}</Notice>
    );
  if (status.kind === "running")
    return <Progress key={status.ticket} name={name} status={status} isCostly={isCostly} />;
  if (status.kind === "failed")
    return showsFault && <FaultNotice fault={status.fault} onFix={(fix) => mend(name, status.fault, fix)} />;
  if (status.kind === "stopped")
    return (
      <Notice buttons={<RunButton name={name} label="Run again" />}>
        Stopped before the end.
        {status.progress?.leaderboard &&
          !isOnSpark &&
          " The scores so far are kept, and a new run goes on from them."}
      </Notice>
    );
  if (!isWithoutResult(status)) return null;

  const { waitsFor } = status;
  if (waitsFor?.isBusy || (!waitsFor && !isCostly && !isOnSpark)) return null;
  const outOfDate = status.kind === "stale" ? "This result is out of date. " : "";
  if (waitsFor?.hasFailed) {
    const show = <button onClick={() => reveal(waitsFor.name)}>Go to {waitsFor.name}</button>;
    return <Notice buttons={show}>{`${outOfDate}It can run once ${waitsFor.name} is mended.`}</Notice>;
  }
  // At first no cell has run on Spark, and one notice is enough to say so.
  if (isOnSpark && waitsFor && status.kind === "new") return null;
  const rule = isOnSpark ? "It runs on Spark only when you ask." : "A fit runs only when you ask.";
  const words = waitsFor ? `It waits for ${waitsFor.name} to run.` : rule;
  return (
    <Notice buttons={<RunButton name={name} label={status.kind === "stale" ? "Run again" : "Run"} />}>
      {outOfDate + words} {!waitsFor && !isOnSpark && <Estimate name={name} />}
    </Notice>
  );
}

export function CellNotices(props: Props): ReactNode {
  const { notes = [], warnings = [] } = (props.status.kind === "done" && props.result) || {};
  const { name } = props.cell;

  function mendAndRun(fault: Fault, fix: Fix): void {
    mend(name, fault, fix);
    if (fix.kind !== "look") runCell(name);
  }
  return (
    <div className="cell-notices stack">
      <StateNotice {...props} />
      {warnings.map((fault) => (
        <FaultNotice
          key={faultText(fault)}
          tone={fault.check ? "plain" : "warning"}
          fault={fault}
          onFix={(fix) => mendAndRun(fault, fix)}
        />
      ))}
      {notes.length > 0 && (
        <Notice tone="warning">
          {notes.map((note) => (
            <span key={note} className="line">
              {note}
            </span>
          ))}
        </Notice>
      )}
    </div>
  );
}
