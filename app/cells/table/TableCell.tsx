import { Funnel, Plus, X } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { attempt } from "../../../src/base/problem.ts";
import type { TableCell } from "../../../src/cells/table.ts";
import { insertTable, sourceRows } from "../../../src/notebook/placing.ts";
import { schemaAfterSteps, type Step } from "../../../src/query/steps.ts";
import { namesOfType, type Schema } from "../../../src/table/schema.ts";
import { editField } from "../../state/actions.ts";
import { useSchemaAt } from "../../state/store.ts";
import { Chip, ChipList } from "../../ui/Chip.tsx";
import { ColumnPicker } from "../../ui/ColumnPicker.tsx";
import { Select, type Option } from "../../ui/Select.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { LinkField, OutputGrid } from "../parts.tsx";

const OPS: Option<Step["op"]>[] = [
  ["drop", "Drop columns"],
  ["select", "Keep only"],
];

/** A step has no id, and its place is all that tells it from the others. */
function keyed(steps: Step[]): { key: string; step: Step; index: number }[] {
  return steps.map((step, index) => ({ key: `step ${index}`, step, index }));
}

function Summary({ cell }: CellProps<TableCell>): ReactNode {
  return (
    <>
      From <Chip>{cell.input}</Chip>
      {keyed(cell.steps).map(({ key, step }) => (
        <Fragment key={key}>
          {step.columns.length > 0 && <span>{step.op === "drop" ? "drop" : "keep"}</span>}
          <ChipList names={step.columns} most={5} />
        </Fragment>
      ))}
    </>
  );
}

function Body({ cell, status, result }: CellProps<TableCell>): ReactNode {
  const input = useSchemaAt(cell.input) ?? [];
  const setSteps = (steps: Step[]): void => editField(cell.name, ["steps"], steps);
  const reaching = (index: number): Schema =>
    attempt(() => schemaAfterSteps(cell.steps.slice(0, index), input)).value ?? input;

  function changeOp(index: number, op: Step["op"]): void {
    // Keeping none of the columns is never meant, so an empty list becomes all of them.
    const { columns } = cell.steps[index];
    setSteps(
      cell.steps.with(index, {
        op,
        columns: op === "select" && columns.length === 0 ? namesOfType(reaching(index)) : columns,
      }),
    );
  }

  return (
    <>
      <div className="panel stack">
        <div className="form">
          <LinkField cell={cell} field="input" kind="table" label="Rows" />
        </div>
        {keyed(cell.steps).map(({ key, step, index }) => (
          <div key={key} className="step">
            <div className="control">
              <Select
                label={`Kind of step ${index + 1}`}
                value={step.op}
                options={OPS}
                onChange={(op) => changeOp(index, op)}
              />
            </div>
            <div className="control">
              <ColumnPicker
                label={`Columns of step ${index + 1}`}
                columns={reaching(index)}
                chosen={step.columns}
                onChange={(columns) => setSteps(cell.steps.with(index, { ...step, columns }))}
              />
            </div>
            <button
              className="quiet icon"
              aria-label={`Remove step ${index + 1}`}
              onClick={() => setSteps(cell.steps.toSpliced(index, 1))}
            >
              <X />
            </button>
          </div>
        ))}
        <div>
          <button onClick={() => setSteps([...cell.steps, { op: "drop", columns: [] }])}>
            <Plus /> Step
          </button>
        </div>
      </div>
      <OutputGrid status={status} table={result?.tables.main} name={cell.name} />
    </>
  );
}

export const tableView = defineView<TableCell>({
  type: "table",
  title: "Table",
  hint: "Drop or keep columns",
  icon: Funnel,
  next: "split",
  create: (above) => ({
    name: "clean",
    type: "table",
    input: sourceRows(above),
    steps: [{ op: "drop", columns: [] }],
  }),
  insert: insertTable,
  Summary,
  Body,
  startsFolded: true,
});
