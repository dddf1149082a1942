// How a search scores its candidates.
import type { ReactNode } from "react";
import { withValueAt } from "../../../src/base/paths.ts";
import type { Cell } from "../../../src/cells/cell-type.ts";
import type { FitCell, FitDetails } from "../../../src/cells/fit.ts";
import { type SearchFields } from "../../../src/cells/search-fields.ts";
import { evaluatorFor } from "../../../src/cells/search-evaluator.ts";
import { binaryEvaluator } from "../../../src/evaluation/binary-evaluator.ts";
import {
  EVALUATORS,
  findEvaluator,
  type EvaluatorDefinition,
  type EvaluatorSpec,
} from "../../../src/evaluation/evaluators.ts";
import type { Metric } from "../../../src/evaluation/metric.ts";
import { regressionEvaluator } from "../../../src/evaluation/regression-evaluator.ts";
import { fieldsAfter, paramValue } from "../../../src/notebook/cards.ts";
import type { StageSpec } from "../../../src/pipeline/stage.ts";
import { findStage } from "../../../src/stages/registry.ts";
import { editField } from "../../state/actions.ts";
import { useShown } from "../../state/shown.ts";
import { useSchemaAt } from "../../state/store.ts";
import { Field } from "../../ui/Field.tsx";
import { plainOptions, Select, type Option } from "../../ui/Select.tsx";
import { ValueEditor } from "../pipeline/ValueEditor.tsx";

const LABELS: Record<string, string> = { labelCol: "Score against", weightCol: "Score weights" };

export function metricOf({ stage, params }: EvaluatorSpec): Metric {
  const { metrics } = findEvaluator(stage) ?? regressionEvaluator;
  const wanted = String(params?.metricName).toLowerCase();
  return metrics.find(({ name }) => name.toLowerCase() === wanted) ?? metrics[0];
}

/** The metrics of the learner's task, and of the evaluator that is chosen. */
function metricOptions(
  chosen: EvaluatorSpec,
  stages: StageSpec[],
): Option<{ stage: string; name: string }>[] {
  const recommends = stages.some(({ stage }) => findStage(stage)?.family === "Recommendation");
  const tasks = recommends ? ["regression", "ranking"] : [findEvaluator(evaluatorFor(stages).stage)?.task];
  const fitting = EVALUATORS.filter(({ name, task }) => name === chosen.stage || tasks.includes(task));
  return fitting.flatMap(({ name: stage, metrics }) =>
    metrics.map(({ name, title, higherIsBetter }): Option<{ stage: string; name: string }> => [
      { stage, name },
      `${title}${name.endsWith("ByLabel") ? " of a class" : ""} (${higherIsBetter ? "higher" : "lower"} is better)`,
    ]),
  );
}

/** Those that matter to the metric. */
function shownParams(task: EvaluatorDefinition["task"], { name }: Metric): string[] {
  if (task === "clustering") return ["featuresCol", "distanceMeasure", "weightCol"];
  if (task === "ranking") return ["k"];
  const own = [
    name === "r2" && "throughOrigin",
    name.startsWith("area") && "numBins",
    name.endsWith("ByLabel") && "metricLabel",
    /fMeasure/i.test(name) && "beta",
    name === "logLoss" && "eps",
  ];
  return ["labelCol", "weightCol", ...own.filter((param) => param !== false)];
}

export function ScoringFields({
  cell,
  search,
  stages,
}: {
  cell: Cell & FitCell;
  search: SearchFields;
  stages: StageSpec[];
}): ReactNode {
  const schema = fieldsAfter(stages.slice(0, -1), useSchemaAt(cell.input) ?? []);
  const classes = useShown(
    ({ runs }) => (runs.get(cell.name)?.result?.details as FitDetails | undefined)?.classes,
  );
  const natural = evaluatorFor(stages);
  const evaluator = search.evaluator ?? natural;
  const { params, task } = findEvaluator(evaluator.stage) ?? EVALUATORS[0];
  const metric = metricOf(evaluator);
  const set = (field: string, value: unknown): void => editField(cell.name, ["search", field], value);
  const setParam = (name: string, value: unknown): void =>
    set(
      "evaluator",
      withValueAt(evaluator, ["params", name], value === params[name].default ? undefined : value),
    );

  function setMetric({ stage, name }: { stage: string; name: string }): void {
    const ratingCol = stages.map((spec) => paramValue(spec, "ratingCol")).findLast(Boolean);
    const kept = Object.entries({ labelCol: ratingCol, ...natural.params, ...evaluator.params }).filter(
      ([param, value]) => value !== undefined && findEvaluator(stage)?.params[param],
    );
    const positive = stage === binaryEvaluator.name ? search.positive : undefined;
    editField(cell.name, ["search"], {
      ...search,
      positive,
      evaluator: { stage, params: { ...Object.fromEntries(kept), metricName: name } },
    });
  }

  return (
    <>
      <Field label="Metric" codeName="metricName" help={metric.help}>
        {(id) => (
          <Select
            id={id}
            value={{ stage: evaluator.stage, name: metric.name }}
            options={metricOptions(evaluator, stages)}
            onChange={setMetric}
          />
        )}
      </Field>
      {evaluator.stage === binaryEvaluator.name && classes && (
        <Field label="Positive class" codeName="positive" help="It is the same in every fold.">
          {(id) => (
            <Select
              id={id}
              value={String(search.positive ?? classes.names[1])}
              options={plainOptions(classes.names)}
              onChange={(name) => set("positive", name)}
            />
          )}
        </Field>
      )}
      {shownParams(task, metric).map((name) => (
        <Field key={name} label={LABELS[name] ?? params[name].label} codeName={name} help={params[name].help}>
          {(id) => {
            const value = evaluator.params?.[name] ?? params[name].default;
            if (name !== "metricLabel" || !classes)
              return (
                <ValueEditor
                  id={id}
                  param={params[name]}
                  value={value}
                  input={schema}
                  onChange={(chosen) => setParam(name, chosen)}
                />
              );
            const options = classes.names.map((text, number): Option<unknown> => [
              classes.values[number],
              text,
            ]);
            return (
              <Select id={id} value={value} options={options} onChange={(chosen) => setParam(name, chosen)} />
            );
          }}
        </Field>
      ))}
    </>
  );
}
