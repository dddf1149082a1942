import { rowsWhere } from "../../base/collections.ts";
import { attempt } from "../../base/problem.ts";
import type { FitCell } from "../../cells/fit.ts";
import type { PipelineCell } from "../../cells/pipeline.ts";
import { withCandidate, firstCandidate } from "../../tuning/grid.ts";
import type { Stage } from "../../pipeline/stage.ts";
import { resolveStage } from "../../stages/registry.ts";
import { datumAt, type Datum } from "../../table/datum.ts";
import { findField, namesOfType, type Field, type Schema } from "../../table/schema.ts";
import { columnOf, type Table } from "../../table/table.ts";
import { defineWriter, type Writing } from "../cell-writer.ts";
import { assign, comment, statement } from "../code.ts";
import { doubtfulColumns, sparkStages, type SparkStage, type StageGround } from "../repairs.ts";

export function stageGround(
  { program }: Writing,
  stages: readonly Stage[],
  rows: { schema: Schema; sample?: Table },
): StageGround {
  const { schema, sample } = rows;
  function isUnfit({ name, type }: Field): boolean {
    if (!sample || findField(sample.schema, name)?.type !== type) return false;
    const column = columnOf(sample, name);
    const isRefused = (value: Datum): boolean =>
      typeof value === "number" ? value !== (value | 0) : value === "";
    return rowsWhere(sample.rowCount, (row) => isRefused(datumAt(column, row))).length > 0;
  }
  return { program, schema, unfitColumns: namesOfType(doubtfulColumns(stages, schema).filter(isUnfit)) };
}

const keyOf = ({ id, code }: SparkStage): string => `${id} = ${statement(code)}`;

export function stageVariable({ stageVariables }: Writing, stage: SparkStage): string | undefined {
  return stageVariables.get(keyOf(stage));
}

/** Gives each stage a variable, unless one holds just that stage already. */
export function defineStages(
  writing: Writing,
  stages: SparkStage[],
): { statements: string[]; variables: string[] } {
  const statements: string[] = [];
  const variables = stages.map((stage) => {
    const known = stageVariable(writing, stage);
    if (known) return known;
    const variable = writing.program.variable(stage.id);
    writing.stageVariables.set(keyOf(stage), variable);
    statements.push(...(stage.repairs ? [comment(stage.repairs)] : []), assign(variable, stage.code));
    return variable;
  });
  return { statements, variables };
}

export const pipelineWriter = defineWriter<PipelineCell>({
  write({ stages: specs }, writing) {
    const { cell, ...rows } = writing.firstFit ?? { schema: [] };
    // A search may set a param that the pipeline cannot do without.
    const first = firstCandidate((cell as FitCell | undefined)?.search?.grid ?? {});
    const resolved = specs.map(
      (spec) => attempt(() => resolveStage(spec)).value ?? resolveStage(withCandidate([spec], first)[0]),
    );
    const stages = sparkStages(resolved, stageGround(writing, resolved, rows)).flat();
    const { statements, variables } = defineStages(writing, stages);
    return {
      statements:
        statements.length > 0 ? statements : [comment(`Its stages are above: ${variables.join(", ")}.`)],
    };
  },
});
