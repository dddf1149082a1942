import { Box } from "lucide-react";
import type { ReactNode } from "react";
import { plural } from "../../../src/base/words.ts";
import type { ModelDetails } from "../../../src/cells/model-file.ts";
import type { ModelCell } from "../../../src/cells/model.ts";
import { isLearner } from "../../../src/notebook/cards.ts";
import { replaceFile } from "../../state/attach.ts";
import { defineView, type CellProps } from "../cell-view.ts";
import { FileGate } from "../FileGate.tsx";
import { ModelTools } from "../fit/ModelTools.tsx";
import { SearchOutcome } from "../fit/SearchOutcome.tsx";
import { Output } from "../parts.tsx";

type Props = CellProps<ModelCell, ModelDetails>;

function Summary({ cell, status, result }: Props): ReactNode {
  if (status.kind !== "done" || !result) return cell.file;
  const { stages } = result.details;
  const learner = stages.findLast(isLearner);
  const label = learner?.params?.labelCol;
  const predicts = learner ? [label ? `${learner.stage} predicts ${String(label)}` : learner.stage] : [];
  return [cell.file, plural(stages.length, "stage"), ...predicts].join(" · ");
}

function Body(props: Props): ReactNode {
  const { status, result } = props;
  return (
    <FileGate {...props} what="a model that Kindling or Spark saved" offersFolder>
      {result?.details.search && (
        <Output status={status}>
          <SearchOutcome cell={props.cell} board={result.details.search} />
        </Output>
      )}
      <ModelTools {...props} />
    </FileGate>
  );
}

export const modelView = defineView<ModelCell, ModelDetails>({
  type: "model",
  title: "Model",
  hint: "Load a model that Kindling or Spark saved",
  icon: Box,
  next: "predict",
  create: () => ({ name: "saved", type: "model", file: "" }),
  Summary,
  Body,
  showsOwnFault: true,
  takeFile: (cell, file) => replaceFile(cell.name, file),
});
