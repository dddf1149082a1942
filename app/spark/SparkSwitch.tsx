import { LoaderCircle } from "lucide-react";
import { useState, type ReactNode } from "react";
import { faultText, toFault, type Fault } from "../../src/base/problem.ts";
import { embeddedApp } from "../shell/address.ts";
import { useBridgeToken } from "../shell/bridge-token.ts";
import { isBusy } from "../state/status.ts";
import { CopyButton } from "../ui/CopyButton.tsx";
import { ModalBox } from "../ui/ModalBox.tsx";
import { Notice } from "../ui/Notice.tsx";
import { switchOff, switchOn } from "./spark-link.ts";
import { useSpark } from "./spark-store.ts";
import "./spark.css";

const COMMAND = 'kindling --spark "local[*]"';

function HowToStart({ fault }: { fault?: Fault }): ReactNode {
  return (
    <>
      {fault && <Notice tone="error">{faultText(fault)}</Notice>}
      <p className="soft">
        The same notebook can run on Apache Spark, on all of your data. That takes a bridge on this machine,
        {fault ? " which starts like this." : " and this tab has none."}
      </p>
      <ol className="stack spark-steps">
        <li>
          Unless you have PySpark, install it with <code>kindling spark setup</code>.
        </li>
        <li>
          Start Kindling with your cluster's address in place of <code>local[*]</code>, or as it is to try
          Spark here.
          <div className="row">
            <pre className="code grow">{COMMAND}</pre>
            <CopyButton text={COMMAND} />
          </div>
        </li>
        <li>
          Open the whole address that it prints{embeddedApp ? ", drop this file on it," : ","} and turn this
          switch on.
        </li>
      </ol>
      <p className="soft small">To run it without Kindling, Share exports the notebook as PySpark.</p>
    </>
  );
}

export function SparkSwitch(): ReactNode {
  const hasToken = useBridgeToken(({ token }) => token !== undefined);
  const isOn = useSpark((spark) => spark.isOn);
  const master = useSpark((spark) => spark.master);
  const isWorkingUnseen = useSpark((spark) => !spark.isOn && [...spark.statuses.values()].some(isBusy));
  const [help, setHelp] = useState<{ fault?: Fault }>();

  function toggle(): void {
    if (isOn) switchOff();
    else if (hasToken) switchOn().catch((error: unknown) => setHelp({ fault: toFault(error) }));
    else setHelp({});
  }
  return (
    <>
      <button
        className="quiet spark-switch"
        role="switch"
        aria-label="Run on Spark"
        aria-checked={isOn}
        title={isWorkingUnseen ? "Spark is still at work" : master}
        onClick={toggle}
      >
        <span className="track" />
        <span>
          <span className="roomy-only">Run on </span>Spark
        </span>
        {isWorkingUnseen && <LoaderCircle className="spinning" />}
      </button>
      {help && (
        <ModalBox title="Run on Spark" onClose={() => setHelp(undefined)}>
          {() => <HowToStart {...help} />}
        </ModalBox>
      )}
    </>
  );
}
