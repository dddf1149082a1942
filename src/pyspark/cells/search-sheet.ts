import type { Cell } from "../../cells/cell-type.ts";
import type { Search } from "../../tuning/search-definition.ts";
import type { Writing } from "../cell-writer.ts";
import { assign, comment, type Code } from "../code.ts";
import type { SparkStage, StageGround } from "../repairs.ts";
import { defineStages } from "./pipeline.ts";

/** The statements of one search, as they are written. */
export class SearchSheet {
  readonly statements: string[] = [];
  /** By the variable of an estimator: the variable of its model, where that is fitted ahead of the folds. */
  readonly fittedAhead = new Map<string, string>();

  constructor(
    readonly cell: Cell,
    readonly search: Search,
    readonly writing: Writing,
    readonly ground: StageGround,
  ) {}

  /** Gives a new variable, named after the cell, that holds the value. */
  define(part: string, value: Code): string {
    const variable = this.writing.program.variable(this.cell.name, part);
    this.statements.push(assign(variable, value));
    return variable;
  }

  explain(text: string): void {
    this.statements.push(comment(text));
  }

  variablesOf(stages: SparkStage[]): string[] {
    const { statements, variables } = defineStages(this.writing, stages);
    this.statements.push(...statements);
    return variables.map((variable) => this.fittedAhead.get(variable) ?? variable);
  }
}
