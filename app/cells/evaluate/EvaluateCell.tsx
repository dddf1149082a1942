import { ChartLine } from "lucide-react";
import { useState, type ReactNode } from "react";
import { evaluatedColumns, taskOf, type EvaluateCell } from "../../../src/cells/evaluate-fields.ts";
import { DEFAULT_LIST_LENGTH } from "../../../src/cells/evaluate-lists.ts";
import { EVALUATED_PARAMS, foreignFields, type AnyEvaluateDetails } from "../../../src/cells/evaluate.ts";
import { insertEvaluate, predictsTunedRows } from "../../../src/notebook/placing.ts";
import { namesOfType, type Schema } from "../../../src/table/schema.ts";
import { editField, editFields } from "../../state/actions.ts";
import { useNotebook, useSchemaAt } from "../../state/store.ts";
import { Chip } from "../../ui/Chip.tsx";
import { Disclosure } from "../../ui/Disclosure.tsx";
import { Field } from "../../ui/Field.tsx";
import { Notice } from "../../ui/Notice.tsx";
import { plainOptions, Select } from "../../ui/Select.tsx";
import { NumberInput } from "../../ui/TextInput.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { lastOutput, LinkField, Output } from "../parts.tsx";
import { ClassCharts, ClassMetrics, PositiveClass } from "./ClassReport.tsx";
import { ClusterCharts, ClusterMetrics } from "./ClusterReport.tsx";
import "./evaluate.css";
import { ListMetrics } from "./ListMetrics.tsx";
import { ChartBy, groupingOf, groupName, RegressionCharts, RegressionMetrics } from "./RegressionReport.tsx";

type Props = CellProps<EvaluateCell, AnyEvaluateDetails>;

function ColumnsForm({ cell, schema }: { cell: Props["cell"]; schema: Schema }): ReactNode {
  const columns: Record<string, string> = evaluatedColumns(cell, schema);
  const task = taskOf(cell, schema);
  const chooseTask = (chosen: typeof task): void =>
    editFields(cell.name, {
      task: chosen,
      ...Object.fromEntries(foreignFields(chosen).map((field) => [field, undefined])),
    });
  return (
    <div className="panel form">
      <LinkField cell={cell} field="input" kind="table" label="Rows" />
      <Field label="Task" codeName="task">
        {(id) => (
          <Select<typeof task>
            id={id}
            value={task}
            options={[
              ["regression", "Regression"],
              ["classification", "Classification"],
              ["clustering", "Clustering"],
              ["ranking", "Ranked lists"],
            ]}
            onChange={chooseTask}
          />
        )}
      </Field>
      {Object.entries(EVALUATED_PARAMS[task]).map(([field, param]) => (
        <Field key={field} label={param.label} codeName={field}>
          {(id) => (
            <Select
              id={id}
              value={columns[field]}
              options={[
                ...(param.default === "" ? [["", "None"] as [string, string]] : []),
                ...plainOptions(namesOfType(schema, param.accepts)),
              ]}
              onChange={(column) =>
                editField(cell.name, [field], field === "scoreCol" ? column : column || undefined)
              }
            />
          )}
        </Field>
      ))}
      {task === "ranking" && (
        <Field label="List length" codeName="k">
          {(id) => (
            <NumberInput
              id={id}
              isWhole
              value={cell.k ?? DEFAULT_LIST_LENGTH}
              onCommit={(k) => editField(cell.name, ["k"], Math.max(1, k))}
            />
          )}
        </Field>
      )}
    </div>
  );
}

function Summary({ cell, result }: Props): ReactNode {
  const details = result?.details;
  const grouping = details && "task" in details ? undefined : groupingOf(cell, details);
  return (
    <>
      Evaluate <Chip>{cell.input}</Chip>
      {grouping && (
        <>
          by <Chip>{groupName(grouping)}</Chip>
        </>
      )}
    </>
  );
}

function Flattery({ input }: { input: string }): ReactNode {
  const isTuned = useNotebook(({ notebook }) => predictsTunedRows(notebook.cells, input));
  if (!isTuned) return null;
  return (
    <Notice tone="warning">
      The threshold was chosen on these very rows, so the scores that depend on it flatter the model. The
      areas under the curves do not.
    </Notice>
  );
}

function Body({ cell, status, result }: Props): ReactNode {
  const schema = useSchemaAt(cell.input) ?? [];
  const [wantsForm, setWantsForm] = useState<boolean>();
  const showsForm = wantsForm ?? (!result || status.kind === "failed");
  const details = result?.details;
  const tasked = details && "task" in details ? details : undefined;
  const classes = tasked?.task === "classification" ? tasked : undefined;
  const amounts = details && !("task" in details) ? details : undefined;

  return (
    <>
      {taskOf(cell, schema) !== "clustering" && tasked?.task !== "clustering" && (
        <Flattery input={cell.input} />
      )}
      {details && (
        <Output status={status}>
          {classes && <ClassMetrics details={classes} />}
          {amounts && <RegressionMetrics {...amounts} />}
          {tasked?.task === "clustering" && <ClusterMetrics details={tasked} />}
          {tasked?.task === "ranking" && <ListMetrics scores={tasked} />}
        </Output>
      )}
      <div className="row wrap no-print">
        <Disclosure isOpen={showsForm} onToggle={setWantsForm}>
          Rows and columns
        </Disclosure>
        <span className="grow" />
        {amounts && schema.length > 0 && <ChartBy cell={cell} details={amounts} schema={schema} />}
        {classes && <PositiveClass name={cell.name} details={classes} />}
      </div>
      {showsForm && <ColumnsForm cell={cell} schema={schema} />}
      {result && (
        <Output status={status}>
          {classes && <ClassCharts cell={cell} details={classes} isCurrent={status.kind === "done"} />}
          {amounts && <RegressionCharts details={amounts} />}
          {tasked?.task === "clustering" && <ClusterCharts details={tasked} />}
        </Output>
      )}
    </>
  );
}

export const evaluateView = defineView<EvaluateCell, AnyEvaluateDetails>({
  type: "evaluate",
  title: "Evaluate",
  hint: "See metrics and charts",
  icon: ChartLine,
  next: "explain",
  create: (above) => ({
    name: "report",
    type: "evaluate",
    input: above.findLast(({ type }) => type === "predict")?.name ?? lastOutput(above, "table"),
  }),
  insert: insertEvaluate,
  Summary,
  Body,
});
