import { Grid2x2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { plural } from "../../../src/base/words.ts";
import type { FitCell, FitDetails } from "../../../src/cells/fit.ts";
import { DEFAULT_FOLDS } from "../../../src/cells/validation-fields.ts";
import { evaluatorFor } from "../../../src/cells/search-evaluator.ts";
import { likelyTrainingRows, pipelinesOf, stagesOf } from "../../../src/notebook/pipeline-edits.ts";
import type { SearchFields } from "../../../src/cells/search-fields.ts";
import { STRATEGIES } from "../../../src/tuning/strategies.ts";

import { useNotebook } from "../../state/store.ts";
import { Chip, ChipList } from "../../ui/Chip.tsx";
import { Disclosure } from "../../ui/Disclosure.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { lastOutput, Output } from "../parts.tsx";
import "./fit.css";
import { Leaderboard } from "./Leaderboard.tsx";
import { ModelTools } from "./ModelTools.tsx";
import { SearchOutcome } from "./SearchOutcome.tsx";
import { metricOf } from "./ScoringFields.tsx";
import { SearchForm } from "./SearchForm.tsx";
import { useSpaces } from "./use-spaces.ts";

type Props = CellProps<FitCell, FitDetails>;

function foldWords({ numFolds = DEFAULT_FOLDS, trainRatio, leaveOut, repeats = 1 }: SearchFields): string {
  if (leaveOut !== undefined) return `leaving ${leaveOut} out`;
  return trainRatio === undefined ? plural(numFolds * repeats, "fold") : plural(repeats, "split");
}

function Summary({ cell, status, result }: Props): ReactNode {
  const { pipeline, input, search } = cell;
  const stages = useNotebook(useShallow(({ notebook }) => stagesOf(notebook.cells, pipeline)));
  const spaces = useSpaces(cell);
  if (!search)
    return (
      <>
        Fit <Chip>{pipeline}</Chip> on <Chip>{input}</Chip>
      </>
    );
  const metric = metricOf(search.evaluator ?? evaluatorFor(stages));
  const { strategy = "grid", maxCandidates, maxSeconds, stopAt } = search;
  const tried = status.kind === "done" ? result?.details.search?.candidates.length : undefined;
  const count =
    tried ??
    STRATEGIES[strategy].count({
      spaces,
      strategy,
      strategySeed: 0,
      budget: { maxCandidates, maxSeconds, stopAt },
    });
  return (
    <>
      Search <ChipList names={pipelinesOf(cell)} most={3} /> on <Chip>{input}</Chip>
      <span>
        {strategy !== "grid" && `${STRATEGIES[strategy].title}: `}
        {plural(count, "candidate")} × {foldWords(search)}, {metric.higherIsBetter ? "highest" : "lowest"}{" "}
        {metric.title} wins
      </span>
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
      {liveBoard?.candidates[0] && <Leaderboard board={liveBoard} />}
      {board && !liveBoard && (
        <Output status={status}>
          <SearchOutcome
            cell={cell}
            board={board}
            history={result?.details.history}
            isCurrent={status.kind === "done"}
          />
        </Output>
      )}
      <ModelTools {...props} settings={{ button, form }} />
    </>
  );
}

export const fitView = defineView<FitCell, FitDetails>({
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
