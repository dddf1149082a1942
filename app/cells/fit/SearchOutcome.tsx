import { Trophy, ZoomIn } from "lucide-react";
import { useState, type ReactNode } from "react";
import { without } from "../../../src/base/collections.ts";
import { formatCount, formatDuration, formatNumber, plural } from "../../../src/base/words.ts";
import type { Cell } from "../../../src/cells/cell-type.ts";
import type { FitCell } from "../../../src/cells/fit.ts";
import type { PastSearch } from "../../../src/cells/leaderboard-fields.ts";
import type { SearchFields } from "../../../src/cells/search-fields.ts";
import { standardError } from "../../../src/stats/mean-error.ts";
import { meanScore, type Leaderboard as Board, type Nested } from "../../../src/tuning/leaderboard.ts";
import { finerGrid, pointIn } from "../../../src/tuning/space.ts";
import { editField } from "../../state/actions.ts";
import { runCell } from "../../state/shown.ts";
import { Segments } from "../../ui/Segments.tsx";
import type { Option } from "../../ui/Select.tsx";
import { BarsView } from "./BarsView.tsx";
import { otherMetrics, paramDimensions, pointText, scoreText } from "./board.ts";
import { Explorer } from "./Explorer.tsx";
import { HeatMap, suitsHeatMap } from "./HeatMap.tsx";
import { Leaderboard, OTHERS_BESIDE_DOTS } from "./Leaderboard.tsx";
import { TableView } from "./TableView.tsx";
import { useSpaces } from "./use-spaces.ts";

const MOST_FOLDS_LISTED = 10;
const MOST_FEATURE_BARS = 20;

function Winner({ board: { candidates, best, chosen, metric, reused = 0 } }: { board: Board }): ReactNode {
  const standing = candidates[chosen ?? best ?? 0];
  const { folds, mean } = standing;
  const settings = pointText(standing);
  return (
    <p className="row winner">
      <Trophy className="ember" />
      <span>
        <b>{settings ? `${settings} ${chosen === undefined ? "won" : "was chosen"}` : "It scored"}</b>{" "}
        {settings && "with "}
        {metric.title} {scoreText(mean)}
        <span className="soft">
          {folds.length > 1 &&
            folds.length <= MOST_FOLDS_LISTED &&
            ` (folds: ${folds.map(scoreText).join(", ")})`}
          , and was then fitted on all the rows.
          {reused > 0 && ` The scores of ${plural(reused, "fit")} were known from before.`}
        </span>
      </span>
    </p>
  );
}

function NestedScores({
  nested: { scores, winners, features },
  board,
}: {
  nested: Nested;
  board: Board;
}): ReactNode {
  const { title } = board.metric;
  const bars = features.slice(0, MOST_FEATURE_BARS).map(({ name, count }) => ({ name, value: count }));
  const remark =
    `The whole search scores ${formatNumber(meanScore(scores))}, give or take ${formatNumber(standardError(scores))}. ` +
    "Unlike the winner's own score, that had no part in choosing it.";
  const rows = scores.map((score, fold) => [String(fold + 1), pointText(winners[fold]) || "–", score]);
  return (
    <div className="model-views">
      <TableView
        view={{
          kind: "table",
          title: "Nested cross-validation",
          columns: ["Outer fold", "Its winner", title],
          rows,
          remark,
        }}
      />
      {bars.length > 0 && (
        <BarsView
          view={{
            kind: "bars",
            title: "How often each feature was chosen",
            measure: `Of ${plural(scores.length, "outer fold")}`,
            bars,
          }}
        />
      )}
    </div>
  );
}

function PastSearches({ history }: { history: PastSearch[] }): ReactNode {
  const rows = history.map(({ winner, metric, score, candidates, ms }) => [
    pointText(winner) || "–",
    `${metric} ${scoreText(score)}`,
    formatCount(candidates),
    formatDuration(ms),
  ]);
  return (
    <TableView
      view={{
        kind: "table",
        title: "Earlier searches, the latest first",
        columns: ["Winner", "Score", "Candidates", "Time"],
        rows,
      }}
    />
  );
}

interface Props {
  cell: Cell & Partial<FitCell>;
  board: Board;
  history?: PastSearch[];
  /** Whether the board is that of a fit cell as it stands, so that it can search on from there. */
  isCurrent?: boolean;
}

export function SearchOutcome({ cell, board, history = [], isCurrent }: Props): ReactNode {
  const [wanted, setWanted] = useState("board");
  const spaces = useSpaces(cell);
  const { search = {} } = cell;
  const winner = board.candidates[board.best ?? 0];
  const space = spaces.find(({ learner }) => learner === winner.learner);
  const finer = isCurrent && space && finerGrid(space, winner.params);
  const views: Option<string>[] = [["board", "Leaderboard"]];
  if (paramDimensions(board).length > 0) views.push(["explore", "Explore"]);
  if (history.length > 0) views.push(["history", "Earlier searches"]);
  const view = views.some(([name]) => name === wanted) ? wanted : "board";

  function searchAgain(change: SearchFields): void {
    editField(cell.name, ["search"], { ...without<unknown>(search, "choose"), ...change });
    runCell(cell.name);
  }
  const choose = (place: number): void =>
    searchAgain(
      place === board.best
        ? {}
        : { choose: pointIn(board.candidates[place], board.candidates[place].params) },
    );
  const onChoose = isCurrent ? choose : undefined;
  const hasHeatMap = suitsHeatMap(board);

  return (
    <>
      {views.length > 1 && (
        <div className="row wrap no-print">
          <Segments label="View of the search" value={view} options={views} onChange={setWanted} />
          <span className="grow" />
          {finer && (
            <button onClick={() => searchAgain({ grid: { ...search.grid, ...finer } })}>
              <ZoomIn /> Search finer around the winner
            </button>
          )}
        </div>
      )}
      {view === "board" && (
        <div className={hasHeatMap ? "search-outcome" : undefined}>
          <Leaderboard
            board={board}
            others={hasHeatMap ? [] : otherMetrics(board).slice(0, OTHERS_BESIDE_DOTS)}
            onChoose={onChoose}
          />
          {hasHeatMap && <HeatMap board={board} />}
        </div>
      )}
      {view === "explore" && <Explorer board={board} onChoose={onChoose} />}
      {view === "history" && <PastSearches history={history} />}
      <Winner board={board} />
      {board.nested && <NestedScores nested={board.nested} board={board} />}
    </>
  );
}
