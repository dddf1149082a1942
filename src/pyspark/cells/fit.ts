import { planOf, type FitCell } from "../../cells/fit.ts";
import type { Schema } from "../../table/schema.ts";
import { defineWriter, type Writing } from "../cell-writer.ts";
import { assign, call, chain, comment, list, statement, type Code } from "../code.ts";
import { thresholdStatements } from "../evaluators.ts";
import { classColumn } from "../folds.ts";
import { codingOf, codingWords, holdsSigns, numberedLabel, numbering } from "../labels.ts";
import { sparkStages, stageRefusal } from "../repairs.ts";
import { sharedEvaluator, stagesOfAll } from "../search-facts.ts";
import { pipelineCode } from "../stages.ts";
import { defineStages, stageGround } from "./pipeline.ts";
import { SearchSheet } from "./search-sheet.ts";
import { writeSearch } from "./search.ts";

/** Saves a result where the script is given a folder for them. */
export function saving({ output }: Writing, name: string, writer: Code, method: string): string[] {
  const { isWanted, path } = output(name);
  return [`if ${isWanted}:`, statement(chain(writer, call(method, path)), 1)];
}

export const fitWriter = defineWriter<FitCell>({
  refuses(cell, shapes) {
    const schema = shapes.input as Schema | undefined;
    const search = planOf(cell, shapes, schema);
    if (!search) return undefined;
    const ofStage = stagesOfAll(search).map(stageRefusal).find(Boolean);
    if (ofStage || Array.isArray(search)) return ofStage;
    if (schema && search.validation.stratified && classColumn(search, schema) === undefined) {
      return {
        message: "Stratified folds need a classifier whose classes are a column of the rows.",
        advice: "Derive that column in a Table cell, or use plain folds.",
      };
    }
    if (sharedEvaluator(search, schema)) return undefined;
    return {
      message: "The rivals have no column of scores in common, and Spark's tuners take one evaluator.",
      advice: "Score by F1 or accuracy, or search each in a cell of its own.",
    };
  },

  write(cell, writing) {
    const { program } = writing;
    const input = writing.table("input");
    const plan = planOf(cell, writing.shapes, input.schema) ?? [];
    const stages = Array.isArray(plan) ? plan : plan.first.stages;
    const variable = program.variable(cell.name);
    const coding = codingOf(
      stages,
      input.schema,
      holdsSigns(input.sample, numberedLabel(stages, input.schema)),
    );
    const rows = coding ? program.variable(cell.name, "rows") : input.variable;
    const statements = coding
      ? [comment(codingWords(coding)), assign(rows, chain(input.variable, numbering(program, coding)))]
      : [];

    const ground = stageGround(writing, stagesOfAll(plan), input);
    const inSpark = sparkStages(stages, ground).flat();
    if (Array.isArray(plan)) {
      const defined = defineStages(writing, inSpark);
      const fitted = chain(pipelineCode(program, list(defined.variables)), call("fit", `${rows}.cache()`));
      statements.push(...defined.statements, assign(variable, fitted));
    } else {
      const sheet = new SearchSheet(cell, plan, writing, ground);
      const model = writeSearch(sheet, rows, coding);
      statements.push(...sheet.statements, assign(variable, model));
    }
    statements.push(
      ...thresholdStatements(variable, stages, cell.threshold),
      ...saving(writing, variable, variable, "save"),
    );
    const extraColumns = inSpark.flatMap(({ adds = [] }) => adds);
    return {
      statements,
      model: { variable, stages, steps: input.steps, coding, extraColumns, training: input },
    };
  },
});
