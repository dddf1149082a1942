import { FolderDown, Save, X } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { FitDetails } from "../../../src/cells/fit.ts";
import { editFields } from "../../state/actions.ts";
import { downloadModel, downloadSparkModel } from "../../state/downloads.ts";
import { useIsLive } from "../../state/shown.ts";
import { Disclosure } from "../../ui/Disclosure.tsx";
import type { CellProps } from "../cell-view.ts";
import { Output } from "../parts.tsx";
import { ClusterMapView } from "./ClusterMapView.tsx";
import { ModelPanel } from "./ModelPanel.tsx";
import { TrainingCurve } from "./TrainingCurve.tsx";
import { TryIt } from "./TryIt.tsx";

interface Props extends CellProps<{ threshold?: number }, FitDetails> {
  /** A cell's own disclosure button, and what it opens. */
  settings?: { button: ReactNode; form: ReactNode };
}

/** What can be done with any fitted model, whether it was fitted here or loaded. */
export function ModelTools({ cell, status, result, settings }: Props): ReactNode {
  const [wantsModel, setWantsModel] = useState<boolean>();
  const [showsTrial, setShowsTrial] = useState(false);
  const isLive = useIsLive(result?.signature);
  const showsModel = wantsModel ?? !result?.details.search;
  return (
    <>
      <div className="row wrap no-print">
        {settings?.button}
        {result && (
          <>
            <Disclosure isOpen={showsModel} onToggle={setWantsModel}>
              What the model learned
            </Disclosure>
            <Disclosure isOpen={showsTrial} onToggle={setShowsTrial}>
              Try it
            </Disclosure>
            <span className="grow" />
            {cell.threshold !== undefined && (
              <button
                className="chip swept"
                aria-label={`Remove the threshold ${cell.threshold}`}
                onClick={() => editFields(cell.name, { threshold: undefined, tunedOn: undefined })}
              >
                threshold {cell.threshold} <X />
              </button>
            )}
            <button
              disabled={status.kind !== "done" || !isLive}
              onClick={() => void downloadModel(result.signature, cell.name)}
            >
              <Save /> Save model
            </button>
            <button
              disabled={status.kind !== "done" || !isLive}
              title="A zip of the folder that Spark's PipelineModel.load opens"
              onClick={() => void downloadSparkModel(result.signature, cell.name)}
            >
              <FolderDown /> Save for Spark
            </button>
          </>
        )}
      </div>
      {settings?.form}
      {result && isLive && (showsTrial || showsModel) && (
        <Output status={status}>
          {showsTrial && <TryIt signature={result.signature} inputs={result.details.inputs} />}
          {showsModel && result.details.map && <ClusterMapView map={result.details.map} />}
          {showsModel && <ModelPanel signature={result.signature} stages={result.details.stages} />}
          {showsModel && result.details.training && <TrainingCurve curve={result.details.training} />}
        </Output>
      )}
    </>
  );
}
