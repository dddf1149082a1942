import { Workflow } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import type { Fault, Fix } from "../../../src/base/problem.ts";
import { plural } from "../../../src/base/words.ts";
import type { PipelineCell } from "../../../src/cells/pipeline.ts";
import { describeCards, isLearner, paramValue } from "../../../src/notebook/cards.ts";
import { addStage, fitsUsing, moveStage, type PipelinePlace } from "../../../src/notebook/pipeline-edits.ts";

import { firstCandidate, withCandidate, type Grid } from "../../../src/tuning/grid.ts";
import { editCells, mend } from "../../state/actions.ts";
import { fitAndRows, useNotebook, useSchemaAt } from "../../state/store.ts";
import { FaultNotice } from "../../ui/Notice.tsx";
import { plainOptions, Select } from "../../ui/Select.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { CardRow } from "./CardRow.tsx";
import { Palette } from "./Palette.tsx";
import "./pipeline.css";
import { StageForm } from "./StageForm.tsx";
import { StagePreview } from "./StagePreview.tsx";

const NO_GRID: Grid = {};

function Summary({ cell }: CellProps<PipelineCell>): ReactNode {
  const learner = cell.stages.findLast(isLearner);
  const count = plural(cell.stages.length, "stage");
  if (!learner) return count;
  const label = paramValue(learner, "labelCol") ?? paramValue(learner, "ratingCol");
  return label === undefined
    ? `${count} · finds clusters`
    : `${count} · predicts ${String(label) || "interest"}`;
}

function Body({ cell }: CellProps<PipelineCell>): ReactNode {
  const [chosenFit, setChosenFit] = useState<string>();
  const [openId, setOpenId] = useState<string | null>(cell.stages.at(-1)?.id ?? null);
  const {
    fit,
    rows,
    grid = NO_GRID,
  } = useNotebook(useShallow((state) => fitAndRows(state, cell.name, chosenFit)));
  const fits = useNotebook(
    useShallow(({ notebook }) => fitsUsing(notebook.cells, cell.name).map(({ name }) => name)),
  );
  const schema = useSchemaAt(rows);
  const cards = useMemo(() => describeCards(cell.stages, grid, schema), [cell.stages, grid, schema]);

  const place: PipelinePlace = { name: cell.name, fit, schema: schema ?? [] };
  const openIndex = cards.findIndex(({ spec }) => spec.id === openId);
  const applyFix = (fault: Fault, fix: Fix): void => mend(cell.name, fault, fix, fit);

  function add(stageName: string): void {
    const added = addStage(useNotebook.getState().notebook.cells, place, stageName);
    editCells(() => added.cells);
    setOpenId(added.id);
  }

  if (cards.length === 0) {
    return (
      <div className="placeholder">
        <span>A pipeline usually combines columns into a vector, and ends with a learner.</span>
        <Palette onAdd={add} />
      </div>
    );
  }

  const previewed = withCandidate(cell.stages.slice(0, openIndex + 1), firstCandidate(grid));
  return (
    <>
      <CardRow
        cards={cards}
        grid={grid}
        openId={openId}
        onOpen={setOpenId}
        onMove={(from, to) => editCells((cells) => moveStage(cells, place, from, to))}
      >
        <Palette onAdd={add} />
      </CardRow>
      {cards.map(({ spec, fault, warning }) => {
        const shown = fault ?? warning;
        return (
          shown && (
            <FaultNotice
              key={spec.id}
              fault={shown}
              tone={fault ? "error" : "warning"}
              onFix={(fix) => applyFix(shown, fix)}
            />
          )
        );
      })}
      {openIndex >= 0 && (
        <StageForm
          key={openId}
          card={cards[openIndex]}
          index={openIndex}
          isLast={openIndex === cards.length - 1}
          place={place}
          grid={grid}
          preview={
            <StagePreview
              stages={previewed}
              rows={rows}
              isSwept={Object.keys(grid).length > 0}
              onFix={applyFix}
            />
          }
        />
      )}
      {fits.length > 1 && (
        <div className="row soft small wrap">
          Several cells fit this pipeline. The columns and the values to try are those of
          <span className="control">
            <Select
              label="Fit cell whose values are shown"
              value={fit ?? ""}
              options={plainOptions(fits)}
              onChange={setChosenFit}
            />
          </span>
        </div>
      )}
    </>
  );
}

export const pipelineView = defineView<PipelineCell>({
  type: "pipeline",
  title: "Pipeline",
  hint: "Assemble stages",
  icon: Workflow,
  next: "fit",
  create: () => ({ name: "pipeline", type: "pipeline", stages: [] }),
  Summary,
  Body,
  showsOwnFault: true,
});
