import { ArrowLeft, ArrowRight, Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { plural } from "../../../src/base/words.ts";
import { paramValue, type Card } from "../../../src/notebook/cards.ts";
import { namesIn, paramsOf, worksByColumn } from "../../../src/notebook/lineage.ts";
import {
  moveStage,
  removeStage,
  setParamValues,
  switchForm,
  type PipelinePlace,
} from "../../../src/notebook/pipeline-edits.ts";
import { hasEntryByColumn, takesSeveral } from "../../../src/notebook/stage-columns.ts";
import type { Param } from "../../../src/pipeline/params.ts";
import { findStage } from "../../../src/stages/registry.ts";
import type { Grid } from "../../../src/tuning/grid.ts";
import { editCells, editWithUndo } from "../../state/actions.ts";
import { Disclosure } from "../../ui/Disclosure.tsx";
import { ParamField } from "./ParamField.tsx";
import { suggestedValues, trySuggested } from "../../../src/notebook/suggested.ts";
import { innerFields, valuesOf, valueText } from "./values.ts";

interface Props {
  card: Card;
  index: number;
  isLast: boolean;
  place: PipelinePlace;
  grid: Grid;
  /** The rows after this stage, drawn only once they are asked for. */
  preview: ReactNode;
}

/** Made from the stage's definition alone. */
export function StageForm({ card, index, isLast, place, grid, preview }: Props): ReactNode {
  const { spec, input, fault } = card;
  const [wantsAll, setWantsAll] = useState(false);
  const [showsRows, setShowsRows] = useState(false);
  const definition = findStage(spec.stage);
  const params = [...paramsOf(spec), ...innerFields(spec, grid)];
  const rare = params.filter(([, param]) => !param.common);
  const suggested = suggestedValues(spec);

  // A rare param at fault opens the rest, and they stay open once it is mended.
  const faultyParam = rare.find(([name]) => name === fault?.param)?.[0];
  const [revealedFor, setRevealedFor] = useState<string>();
  if (faultyParam !== revealedFor) {
    setRevealedFor(faultyParam);
    if (faultyParam && !fault?.fixes?.some(({ kind }) => kind === "stage")) setWantsAll(true);
  }

  const entriesOf = ({ optional, replaces = "" }: Param): { columns: string[]; shared: unknown } => ({
    columns: namesIn(spec, "inputCols"),
    shared: optional && paramValue(spec, replaces),
  });
  const field = ([name, param]: [string, Param]): ReactNode => (
    <ParamField
      key={name}
      name={name}
      param={param}
      values={valuesOf(spec, name, grid)}
      input={input}
      entries={hasEntryByColumn(param) ? entriesOf(param) : undefined}
      isInvalid={fault?.param === name}
      onChange={(values) => editCells((cells) => setParamValues(cells, place, spec.id, name, values))}
    />
  );
  const move = (by: number): void => editCells((cells) => moveStage(cells, place, index, index + by));
  const remove = (): void =>
    editWithUndo(`Removed ${spec.stage}.`, (cells) => removeStage(cells, place, spec.id));

  return (
    <section className="panel stack" aria-label={`Settings of ${spec.id}`}>
      <div className="row stage-about">
        <p className="grow soft small">{definition?.help}</p>
        <button
          className="quiet icon"
          aria-label="Move the stage earlier"
          title="Move earlier"
          disabled={index === 0}
          onClick={() => move(-1)}
        >
          <ArrowLeft />
        </button>
        <button
          className="quiet icon"
          aria-label="Move the stage later"
          title="Move later"
          disabled={isLast}
          onClick={() => move(1)}
        >
          <ArrowRight />
        </button>
        <button className="quiet icon" aria-label="Remove the stage" title="Remove" onClick={remove}>
          <Trash2 />
        </button>
      </div>
      {definition && (
        <>
          <div className="form">
            {params.filter(([, param]) => param.common).map(field)}
            {wantsAll && rare.map(field)}
          </div>
          <div className="row wrap">
            {rare.length > 0 && (
              <Disclosure isOpen={wantsAll} onToggle={setWantsAll}>
                {plural(rare.length, "more setting")}
              </Disclosure>
            )}
            <Disclosure isOpen={showsRows} onToggle={setShowsRows}>
              Rows after this stage
            </Disclosure>
            {suggested.some(([name]) => valuesOf(spec, name, grid).length < 2) && (
              <button
                className="link"
                title={suggested
                  .map(([name, values]) => `${name}: ${values.map((value) => valueText(value)).join(", ")}`)
                  .join("\n")}
                onClick={() => editCells((cells) => trySuggested(cells, place, spec))}
              >
                Try suggested values
              </button>
            )}
            {worksByColumn(spec) && (
              <button
                className="link other-form"
                onClick={() => editCells((cells) => switchForm(cells, place, spec.id))}
              >
                {takesSeveral(spec) ? "Use one column" : "Use several columns"}
              </button>
            )}
          </div>
          {showsRows && preview}
        </>
      )}
    </section>
  );
}
