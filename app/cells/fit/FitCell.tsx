import { Grid2x2, Trophy } from "lucide-react";
import { useState, type ReactNode } from "react";
import { plural } from "../../../src/base/words.ts";
import type { FitCell, FitDetails } from "../../../src/cells/fit.ts";
import { DEFAULT_FOLDS } from "../../../src/cells/search-fields.ts";
import { likelyTrainingRows } from "../../../src/notebook/pipeline-edits.ts";
import { candidateCount } from "../../../src/tuning/grid.ts";
import type { Leaderboard as Board } from "../../../src/tuning/search.ts";
import { Chip } from "../../ui/Chip.tsx";
import { Disclosure } from "../../ui/Disclosure.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { lastOutput, Output } from "../parts.tsx";
import { valueText } from "../pipeline/values.ts";
import "./fit.css";
import { HeatMap, variedKeys } from "./HeatMap.tsx";
import { keyTitle, Leaderboard, scoreText } from "./Leaderboard.tsx";
import { ModelPanel } from "./ModelPanel.tsx";
import { metricOf, SearchForm } from "./SearchForm.tsx";

type Props = CellProps<FitCell, FitDetails>;

function Summary({ cell: { pipeline, input, search } }: Props): ReactNode {
  const metric = search && metricOf(search);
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

function Winner({ board: { candidates, best, metric } }: { board: Board }): ReactNode {
  const { params, folds, mean } = candidates[best ?? 0];
  const keys = Object.keys(params);
  const settings = keys.map((key) => `${keyTitle(key, keys)} ${valueText(params[key])}`).join(", ");
  return (
    <p className="row winner">
      <Trophy className="ember" />
      <span>
        <b>{keys.length > 0 ? `${settings} won` : "It scored"}</b> {keys.length > 0 && "with "}
        {metric.title} {scoreText(mean)}
        <span className="soft">
          {folds.length > 1 && ` (folds: ${folds.map(scoreText).join(", ")})`}, and was then fitted on all the
          rows.
        </span>
      </span>
    </p>
  );
}

function Outcome({ board }: { board: Board }): ReactNode {
  const hasHeatMap = variedKeys(board).length > 0;
  return (
    <>
      <div className={hasHeatMap ? "search-outcome" : undefined}>
        <Leaderboard board={board} />
        {hasHeatMap && <HeatMap board={board} />}
      </div>
      <Winner board={board} />
    </>
  );
}

function Body({ cell, status, result }: Props): ReactNode {
  const [wantsForm, setWantsForm] = useState<boolean>();
  const [wantsModel, setWantsModel] = useState<boolean>();
  const board = result?.details.leaderboard;
  const liveBoard = "progress" in status ? status.progress?.leaderboard : undefined;
  const showsForm = wantsForm ?? (!result || status.kind === "failed");
  const showsModel = result !== undefined && (wantsModel ?? !board);

  return (
    <>
      {liveBoard && <Leaderboard board={liveBoard} />}
      {board && !liveBoard && (
        <Output status={status}>
          <Outcome board={board} />
        </Output>
      )}
      <div className="row wrap">
        <Disclosure isOpen={showsForm} onToggle={setWantsForm}>
          Settings
        </Disclosure>
        {result && (
          <Disclosure isOpen={showsModel} onToggle={setWantsModel}>
            What the model learned
          </Disclosure>
        )}
      </div>
      {showsForm && (
        // Once touched, the form stays open when a result arrives.
        <div onFocus={() => result && setWantsForm(true)}>
          <SearchForm cell={cell} />
        </div>
      )}
      {showsModel && (
        <Output status={status}>
          <ModelPanel signature={result.signature} stages={result.details.stages} />
        </Output>
      )}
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
