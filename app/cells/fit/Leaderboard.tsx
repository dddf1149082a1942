import { useState, type ReactNode } from "react";
import { formatNumber, plural } from "../../../src/base/words.ts";
import { metricNamed } from "../../../src/evaluation/judged-rows.ts";
import {
  meanScore,
  rankedPlaces,
  type Leaderboard as Board,
  type Standing,
} from "../../../src/tuning/leaderboard.ts";
import { valueText } from "../pipeline/values.ts";
import { isScore, keysOf, keyTitle, scoreText } from "./board.ts";

const SHOWN_AT_FIRST = 10;
const SHOWN_PER_CLICK = 100;
const DOTS_WIDTH = 110;
/** More further metrics than this take the room of the dots. */
export const OTHERS_BESIDE_DOTS = 2;

function FoldDots({ folds, low, high }: { folds: Standing["folds"]; low: number; high: number }): ReactNode {
  const label = `Folds: ${folds.map(scoreText).join(", ")}`;
  const dots = folds
    .filter(isScore)
    .map((score) => `M${5 + ((DOTS_WIDTH - 10) * (score - low)) / (high - low || 1)} 7h0`);
  return (
    <svg className="fold-dots" width={DOTS_WIDTH} height={14} role="img" aria-label={label}>
      <title>{label}</title>
      <path className="track" d={`M0 7H${DOTS_WIDTH}`} />
      {[...new Set(dots)].map((dot) => (
        <path key={dot} className="dot" d={dot} />
      ))}
    </svg>
  );
}

/** How far a candidate without a mean has come. */
function shortOfMean({ folds, glance }: Standing, isOver: boolean): string {
  const finished = folds.filter((score) => score !== null).length;
  if (!isOver) return `${finished} of ${folds.length}`;
  if (finished > 0) return `cut after ${plural(finished, "fold")}`;
  return glance === undefined ? "not tried" : `cut at ${formatNumber(glance)}`;
}

function rankText({ best, chosen, candidates }: Board, place: number, rank: number): string {
  if (candidates[place].mean === null) return "–";
  return [rank + 1, place === best && "best", place === chosen && "chosen"].filter(Boolean).join(" · ");
}

interface Props {
  board: Board;
  /** The places to list, where that is not all. */
  only?: Set<number>;
  /** The names of further metrics to list. */
  others?: string[];
  onChoose?: (place: number) => void;
}

export function Leaderboard({ board, only, others = [], onChoose }: Props): ReactNode {
  const [most, setMost] = useState(SHOWN_AT_FIRST);
  const { candidates, metric, best, chosen } = board;
  const keys = keysOf(board);

  const dotsTitle = candidates[0].folds.length > 1 ? "Folds" : "Scale";
  const hasLearners = candidates[0].learner !== undefined;
  const listed = [...rankedPlaces(board).entries()].filter(([, place]) => only?.has(place) ?? true);
  const shown = listed.filter(([, place], index) => index < most || place === chosen);
  const scores = shown.flatMap(([, place]) => candidates[place].folds).filter(isScore);
  const low = scores.reduce((least, score) => Math.min(least, score), Infinity);
  const high = scores.reduce((greatest, score) => Math.max(greatest, score), -Infinity);
  const fitted = chosen ?? best;
  // Spark's tuners save only the means.
  const hasFolds = candidates[0].folds.length > 0;
  const hasDots = hasFolds && others.length <= OTHERS_BESIDE_DOTS;

  function scoreCells(standing: Standing, place: number, rank: number): ReactNode {
    const { folds, mean, error } = standing;
    if (error !== undefined)
      return (
        <td className="left failure" colSpan={2 + others.length}>
          Failed. {error}
        </td>
      );
    return (
      <>
        <td>
          {mean === null ? (
            <span className="soft">{shortOfMean(standing, best !== null)}</span>
          ) : (
            scoreText(mean)
          )}
        </td>
        {others.map((name) => (
          <td key={name} className="soft">
            {mean !== null && scoreText(meanScore(standing.others?.[name]))}
          </td>
        ))}
        <td className="left">
          <span className="row folds">
            {hasDots && <FoldDots folds={folds} low={low} high={high} />}
            {onChoose && place !== fitted && (
              <button
                className="link no-print"
                aria-label={`Use candidate ${rank + 1}`}
                title="Fit this one in place of the winner"
                onClick={() => onChoose(place)}
              >
                Use
              </button>
            )}
          </span>
        </td>
      </>
    );
  }

  return (
    <div className="leaderboard">
      <div className="table-scroll">
        <table aria-label="Leaderboard">
          <thead>
            <tr>
              <th className="left">Rank</th>
              {hasLearners && <th className="left">Learner</th>}
              {keys.map((key) => (
                <th key={key}>{keyTitle(key, keys)}</th>
              ))}
              <th>{metric.title}</th>
              {others.map((name) => (
                <th key={name}>{metricNamed(name).title}</th>
              ))}
              <th className="left">{hasDots ? dotsTitle : hasFolds && "Fit"}</th>
            </tr>
          </thead>
          <tbody>
            {shown.map(([rank, place]) => {
              const { params, learner } = candidates[place];
              return (
                <tr key={place} className={place === fitted ? "best" : undefined}>
                  <td className="left">{rankText(board, place, rank)}</td>
                  {hasLearners && <td className="left">{learner}</td>}
                  {keys.map((key) => (
                    <td key={key}>{key in params && valueText(params[key])}</td>
                  ))}
                  {scoreCells(candidates[place], place, rank)}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
      {listed.length > most && (
        <button className="quiet" onClick={() => setMost(most + SHOWN_PER_CLICK)}>
          Show more of the {plural(listed.length, "candidate")}
        </button>
      )}
    </div>
  );
}
