import { Lightbulb } from "lucide-react";
import { useState, type ReactNode } from "react";
import {
  EXPLAIN_VIEWS,
  type ExplainCell,
  type ExplainDetails,
  type ExplainView,
} from "../../../src/cells/explain.ts";
import { plainColumns } from "../../../src/insight/dependence.ts";
import type { Figure } from "../../../src/insight/figures.ts";
import { newExplain } from "../../../src/notebook/remedies.ts";
import { LinesView } from "../../charts/LinesView.tsx";
import { editField } from "../../state/actions.ts";
import { useSchemaAt } from "../../state/store.ts";
import { Chip } from "../../ui/Chip.tsx";
import { Disclosure } from "../../ui/Disclosure.tsx";
import { Field } from "../../ui/Field.tsx";
import { Segments } from "../../ui/Segments.tsx";
import { plainOptions, Select } from "../../ui/Select.tsx";
import { NumberInput } from "../../ui/TextInput.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { BarsView } from "../fit/BarsView.tsx";
import { TableView } from "../fit/TableView.tsx";
import { LinkField, Output } from "../parts.tsx";

type Props = CellProps<ExplainCell, ExplainDetails>;

const TITLES: Record<ExplainView, string> = {
  importance: "Importance",
  dependence: "Dependence",
  row: "One row",
  errors: "Worst errors",
  learning: "Learning curve",
  rounds: "Loss by round",
};

function FigureView({ figure }: { figure: Figure }): ReactNode {
  if (figure.kind === "note") return <p className="soft model-note">{figure.text}</p>;
  if (figure.kind === "table") return <TableView view={figure} />;
  return figure.kind === "bars" ? <BarsView view={figure} /> : <LinesView view={figure} />;
}

function Subject({ cell, result }: Props): ReactNode {
  const { name, view, column, row = 1 } = cell;
  const { features = [], classes = [] } = result?.details ?? {};
  const columns = plainColumns(features, useSchemaAt(cell.input) ?? []);
  if (view !== "dependence" && view !== "row") return null;
  return (
    <div className="form">
      {view === "dependence" ? (
        <Field label="Column" codeName="column">
          {(id) => (
            <Select
              id={id}
              value={column ?? columns[0]}
              options={plainOptions(columns)}
              onChange={(chosen) => editField(name, ["column"], chosen)}
            />
          )}
        </Field>
      ) : (
        <Field label="Row" codeName="row">
          {(id) => (
            <NumberInput
              id={id}
              isWhole
              value={row}
              onCommit={(typed) => editField(name, ["row"], Math.max(1, typed))}
            />
          )}
        </Field>
      )}
      {classes.length > 0 && (
        <Field label="Class" codeName="class">
          {(id) => (
            <Select
              id={id}
              value={cell.class?.toString()}
              options={[
                [undefined, view === "row" ? "The predicted one" : "The second"],
                ...plainOptions(classes),
              ]}
              onChange={(chosen) => editField(name, ["class"], chosen)}
            />
          )}
        </Field>
      )}
    </div>
  );
}

function Body(props: Props): ReactNode {
  const { cell, status, result } = props;
  const [wantsForm, setWantsForm] = useState<boolean>();
  const showsForm = wantsForm ?? status.kind === "failed";
  return (
    <>
      <div className="row wrap no-print">
        <Segments
          label="Explanation"
          value={cell.view ?? "importance"}
          options={EXPLAIN_VIEWS.map((view) => [view, TITLES[view]])}
          onChange={(view) => editField(cell.name, ["view"], view)}
        />
        <span className="grow" />
        <Disclosure isOpen={showsForm} onToggle={setWantsForm}>
          Model and rows
        </Disclosure>
      </div>
      {showsForm && (
        <div className="panel form">
          <LinkField cell={cell} field="model" kind="model" label="Model" />
          <LinkField cell={cell} field="input" kind="table" label="Rows" />
          <LinkField
            cell={cell}
            field="trainedOn"
            kind="table"
            label="Rows that it learned from"
            none="Not at hand"
          />
        </div>
      )}
      <Subject {...props} />
      {result && (
        <Output status={status}>
          <div className="stack">
            {result.details.figures.map((figure) => (
              <FigureView key={figure.kind === "note" ? figure.text : figure.title} figure={figure} />
            ))}
          </div>
        </Output>
      )}
    </>
  );
}

export const explainView = defineView<ExplainCell, ExplainDetails>({
  type: "explain",
  title: "Explain",
  hint: "See why a model says what it says",
  icon: Lightbulb,
  create: (above) => newExplain(above),
  Summary: ({ cell }) => (
    <>
      Explain <Chip>{cell.model}</Chip> on <Chip>{cell.input}</Chip>
    </>
  ),
  Body,
});
