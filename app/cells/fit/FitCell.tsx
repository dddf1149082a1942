import { Grid2x2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { plural } from "../../../src/base/words.ts";
import type { FitCell } from "../../../src/cells/fit.ts";
import type { ModelDetails } from "../../../src/cells/model-file.ts";
import { DEFAULT_FOLDS } from "../../../src/cells/validation-fields.ts";
import { evaluatorFor } from "../../../src/cells/search-evaluator.ts";
import { likelyTrainingRows, stagesOf } from "../../../src/notebook/pipeline-edits.ts";
import { candidateCount } from "../../../src/tuning/grid.ts";

import { useNotebook } from "../../state/store.ts";
import { Chip } from "../../ui/Chip.tsx";
import { Disclosure } from "../../ui/Disclosure.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { lastOutput, Output } from "../parts.tsx";
import "./fit.css";
import { Leaderboard } from "./Leaderboard.tsx";
import { ModelTools } from "./ModelTools.tsx";
import { SearchOutcome } from "./SearchOutcome.tsx";
import { metricOf } from "./ScoringFields.tsx";
import { SearchForm } from "./SearchForm.tsx";

type Props = CellProps<FitCell, ModelDetails>;

function Summary({ cell: { pipeline, input, search } }: Props): ReactNode {
  const stages = useNotebook(useShallow(({ notebook }) => stagesOf(notebook.cells, pipeline)));
  const metric = search && metricOf(search.evaluator ?? evaluatorFor(stages));
  const folds =
    search?.trainRatio === undefined ? plural(search?.numFolds ?? DEFAULT_FOLDS, "fold") : "1 split";
  return (
    <>
      {search ? "Search" : "Fit"} <Chip>{pipeline}</Chip> on <Chip>{input}</Chip>
      {metric && (
        <span>
          {plural(candidateCount(search.grid ?? {}), "candidate")} × {folds},{" "}
          {metric.higherIsBetter ? "highest" : "lowest"} {metric.title} wins
        </span>
      )}
    </>
  );
}

function Body(props: Props): ReactNode {
  const { cell, status, result } = props;
  const [wantsForm, setWantsForm] = useState<boolean>();
  const board = result?.details.search;
  const liveBoard = "progress" in status ? status.progress?.leaderboard : undefined;
  const showsForm = wantsForm ?? (!result || status.kind === "failed");
  const button = (
    <Disclosure isOpen={showsForm} onToggle={setWantsForm}>
      Settings
    </Disclosure>
  );
  const form = showsForm && (
    // Once touched, the form stays open when a result arrives.
    <div onFocus={() => result && setWantsForm(true)}>
      <SearchForm cell={cell} />
    </div>
  );

  return (
    <>
      {liveBoard && <Leaderboard board={liveBoard} />}
      {board && !liveBoard && (
        <Output status={status}>
          <SearchOutcome board={board} />
        </Output>
      )}
      <ModelTools {...props} settings={{ button, form }} />
    </>
  );
}

export const fitView = defineView<FitCell, ModelDetails>({
  type: "fit",
  title: "Fit",
  hint: "Train a pipeline, or search its params",
  icon: Grid2x2,
  next: "predict",
  create: (above) => ({
    name: "model",
    type: "fit",
    pipeline: lastOutput(above, "pipeline"),
    input: likelyTrainingRows(above),
  }),
  Summary,
  Body,
});
