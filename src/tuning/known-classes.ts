// The classes of a search, found once on all its rows, so that every fold has the same ones in the same order.
import { rowsWhere } from "../base/collections.ts";
import type { Fault } from "../base/problem.ts";
import { joinWords, plural, quote } from "../base/words.ts";
import { classLabels } from "../pipeline/classes.ts";
import { fitPipeline, runInStage, type Workplace } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";
import { findField, type Classes, type Field } from "../table/schema.ts";
import { numbersOf, takeRows, type Table } from "../table/table.ts";

export interface KnownClasses {
  /** The same rows, with the classes noted on the column that holds them. */
  table: Table;
  /** That column. Undefined where the pipeline computes its classes. */
  column?: string;
  classes?: Classes;
}

function noting(table: Table, name: string, facts: Partial<Field>): Table {
  return {
    ...table,
    schema: table.schema.map((field) => (field.name === name ? { ...field, ...facts } : field)),
  };
}

/** The StringIndexer that makes the label, cut down to that one column. */
export function labelIndexer(stages: readonly Stage[], labelCol: string): Stage | undefined {
  for (const stage of stages.filter(({ definition }) => definition.name === "StringIndexer")) {
    const { inputCol, inputCols, outputCol, outputCols } = stage.params;
    const place = [outputCols ?? outputCol].flat().indexOf(labelCol);
    if (place < 0) continue;
    const alone = {
      inputCol: [inputCols ?? inputCol].flat()[place],
      outputCol: labelCol,
      inputCols: undefined,
      outputCols: undefined,
    };
    return { ...stage, params: { ...stage.params, ...alone, handleInvalid: "skip" } };
  }
  return undefined;
}

export async function knownClasses(
  stages: readonly Stage[],
  table: Table,
  workplace: Workplace,
): Promise<KnownClasses> {
  const learner = stages.findLast(({ definition }) => definition.family === "Classification");
  if (!learner) return { table };
  const labelCol = String(learner.params.labelCol);
  if (findField(table.schema, labelCol)) {
    // Rows with no label may be ones that an earlier stage skips.
    const labels = numbersOf(table, labelCol);
    const labelled = takeRows(
      table,
      rowsWhere(table.rowCount, (row) => !Number.isNaN(labels[row])),
    );
    const { classes } = await runInStage(learner, async () => classLabels(labelled, labelCol));
    return { table: noting(table, labelCol, { classValues: classes.values }), column: labelCol, classes };
  }
  const indexer = labelIndexer(stages, labelCol);
  const column = String(indexer?.params.inputCol);
  if (!indexer || !findField(table.schema, column)) return { table };
  const { classes } = classLabels(
    await (await fitPipeline([indexer], table, workplace)).outputRows(),
    labelCol,
  );
  return { table: noting(table, column, { classNames: classes.names }), column, classes };
}

export function rareClassWarnings({ names, counts }: Classes, numFolds: number): Fault[] {
  const rare = [...names.keys()].filter((number) => counts[number] > 0 && counts[number] < numFolds);
  if (rare.length === 0) return [];
  const listed = joinWords(
    rare.map((number) => `${quote(names[number])} (${plural(counts[number], "row")})`),
    "and",
    5,
  );
  const fewest = Math.min(...rare.map((number) => counts[number]));
  return [
    {
      message: `${rare.length === 1 ? "The class" : "The classes"} ${listed} cannot be in each of ${numFolds} folds.`,
      advice: "All folds keep the same list of classes, but the scores say little about so rare a class.",
      fixes:
        fewest < 2
          ? []
          : [{ kind: "field", label: `Use ${fewest} folds`, path: ["search", "numFolds"], value: fewest }],
    },
  ];
}
