import { Play } from "lucide-react";
import { useCallback, type ReactNode } from "react";
import { faultText, toFault, type Fault } from "../../src/base/problem.ts";
import { formatBytes } from "../../src/base/words.ts";
import type { Plan } from "../../src/cluster/bridge-protocol.ts";
import type { Refusal } from "../../src/pyspark/refusals.ts";
import { useNotebook, type Sources } from "../state/store.ts";
import { ModalBox } from "../ui/ModalBox.tsx";
import { Notice } from "../ui/Notice.tsx";
import { useAnswer } from "../ui/use-answer.ts";
import { askPlan } from "./bridge-client.ts";
import { exposureOf, filesToSend, planRequest } from "./exposure.ts";
import { findRefusals } from "./spark-link.ts";
import { confirmRun } from "./spark-runner.ts";
import { updateSpark, useSpark } from "./spark-store.ts";

type Open = Pick<Sources, "notebook" | "files">;

interface Survey {
  open: Open;
  paths: Plan["paths"];
  refusals: Refusal[];
  fault?: Fault;
}

async function surveyOf(open: Open): Promise<Survey> {
  try {
    const [{ paths }, refusals] = await Promise.all([askPlan(planRequest(open, [])), findRefusals()]);
    return { open, paths, refusals };
  } catch (error) {
    return { open, paths: [], refusals: [], fault: toFault(error) };
  }
}

/** Characters that are invisible, or that reorder the rest, could make one path look like another. */
function spelledOut(text: string): string {
  return text.replace(/\p{C}/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

function Listing({ title, lines }: { title: string; lines: [text: ReactNode, note: string][] }): ReactNode {
  if (lines.length === 0) return null;
  return (
    <section className="field" aria-label={title}>
      <b className="caption">{title}</b>
      <ul className="contents">
        {lines.map(([text, note], place) => (
          // oxlint-disable-next-line react/no-array-index-key -- The lines hold no state.
          <li key={place}>
            <span className="grow whole">{text}</span>
            <span className="soft clip aside">{note}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Findings({ survey: { open, paths, refusals, fault } }: { survey: Survey }): ReactNode {
  if (fault) return <Notice tone="error">{faultText(fault)}</Notice>;
  const refused = ({ fault: why, isLeftOut }: Refusal): string =>
    isLeftOut ? `${why.message} It is left out.` : `${faultText(why)} The cells that need it will not run.`;
  return (
    <>
      <Listing
        title="Paths that Spark will read"
        lines={paths.map(({ cell, path }) => [<code key={cell}>{spelledOut(path)}</code>, cell])}
      />
      <Listing
        title="Files that will be sent"
        lines={filesToSend(open).map(({ name, file }) => [spelledOut(name), formatBytes(file.size)])}
      />
      <Listing
        title="Cells that Spark cannot run"
        lines={refusals.map((each) => [refused(each), each.cell])}
      />
      <p className="soft small">
        {paths.length > 0
          ? "Spark reads those paths with your rights, and their first rows come back to this tab."
          : "Spark gets the rows of these files, and reads nothing else. For a path on the cluster, press “change” in a data cell."}{" "}
        You are asked again when a path or a file changes.
      </p>
    </>
  );
}

/** Nothing runs on Spark until the person has seen this. */
export function ConfirmRun(): ReactNode {
  const master = useSpark((spark) => spark.master);
  const notebook = useNotebook((state) => state.notebook);
  const files = useNotebook((state) => state.files);
  const latest = useAnswer(useCallback(() => surveyOf({ notebook, files }), [notebook, files]));
  const survey = latest?.open.notebook === notebook && latest.open.files === files ? latest : undefined;
  return (
    <ModalBox title="Run on Spark?" onClose={() => updateSpark({ awaitingConsent: undefined })}>
      {(close) => (
        <>
          <p className="soft">
            This notebook will run on <code className="whole">{master}</code>.
          </p>
          {survey ? <Findings survey={survey} /> : <p className="soft">Asking the bridge…</p>}
          <div className="row">
            <span className="grow" />
            <button onClick={close}>Cancel</button>
            <button
              className="main"
              disabled={!survey || survey.fault !== undefined}
              onClick={() => survey && confirmRun(exposureOf(survey.open))}
            >
              <Play /> Run on Spark
            </button>
          </div>
        </>
      )}
    </ModalBox>
  );
}
