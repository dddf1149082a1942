import { useEffect, useState, type ReactNode } from "react";
import { formatDuration } from "../../../src/base/words.ts";
import { engine, nextTicket, outcomeOf } from "../../state/engine.ts";
import { isBusy, isReady } from "../../state/status.ts";
import { useNotebook } from "../../state/store.ts";

/** The trial fits wait for a pause in the edits. */
const PAUSE_MS = 700;

/** How long a fit cell will take, from short trial fits. They give way to any real work. */
export function Estimate({ name }: { name: string }): ReactNode {
  const analysis = useNotebook(({ analyses }) => analyses.get(name));
  const canTry = useNotebook(
    ({ statuses }) =>
      Object.values(analysis?.inputs ?? {}).every(({ cell }) => isReady(statuses.get(cell))) &&
      ![...statuses.values()].some(isBusy),
  );
  const [answer, setAnswer] = useState<{ signature: string; ms: number }>();
  const ms = answer?.signature === analysis?.signature ? answer?.ms : undefined;

  useEffect(() => {
    if (!analysis || !canTry || ms !== undefined) return undefined;
    const { cell, inputs, signature } = analysis;
    const ticket = nextTicket();
    const timer = setTimeout(async () => {
      const outcome = await outcomeOf(engine().estimate(ticket, { cell, inputs }));
      if (outcome.status === "done") setAnswer({ signature, ms: outcome.result });
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      void engine().stop(ticket);
    };
  }, [analysis, canTry, ms]);

  if (ms === undefined) return null;
  return (
    <span title="From short fits on a few of the rows. Scores that are known from before make it quicker.">
      {ms < 1000
        ? "It should take under a second."
        : `It should take about ${formatDuration(Number(ms.toPrecision(1)))}.`}
    </span>
  );
}
