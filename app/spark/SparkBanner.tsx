import { LoaderCircle, Server } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import type { Fault } from "../../src/base/problem.ts";
import { Notice } from "../ui/Notice.tsx";
import { ConfirmRun } from "./ConfirmRun.tsx";
import { requireSpark, showTrouble } from "./spark-link.ts";
import { useSpark } from "./spark-store.ts";

function Trouble({ fault }: { fault: Fault }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => void element.current?.scrollIntoView({ block: "center" }), []);
  const retry = <button onClick={() => void requireSpark().catch(showTrouble)}>Try again</button>;
  return (
    <div ref={element}>
      <Notice tone="error" buttons={retry}>
        <b>{fault.message}</b> {fault.advice}
      </Notice>
    </div>
  );
}

/** Says whose results the page shows, while they are Spark's. */
export function SparkBanner(): ReactNode {
  const { isOn, master, version, activity, trouble, isAsking } = useSpark(
    useShallow((spark) => ({
      isOn: spark.isOn,
      master: spark.master,
      version: spark.version,
      activity: spark.activity,
      trouble: spark.trouble,
      isAsking: spark.awaitingConsent !== undefined,
    })),
  );
  if (!isOn) return null;
  const work = activity ?? (version === undefined && !trouble ? "Starting Spark…" : undefined);
  return (
    <section className="spark-banner stack" aria-label="Spark">
      <div>
        <div className="row wrap">
          <Server className="ember" />
          <b>Spark{version && ` ${version}`} on</b>
          <code className="whole">{master}</code>
          <span className="grow" />
          <span className="row soft small" role="status">
            {work && <LoaderCircle className="spinning" />}
            {work}
          </span>
        </div>
        <p className="soft small">
          The results below are Spark's. On more than one partition it draws other random rows, so splits,
          folds and scores can differ from this tab's.
        </p>
      </div>
      {trouble && <Trouble fault={trouble} />}
      {isAsking && <ConfirmRun />}
    </section>
  );
}
