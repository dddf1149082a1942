import { DEFAULT_SEED, type SplitCell } from "../../cells/split.ts";
import { defineWriter } from "../cell-writer.ts";
import { assign, call, chain, float, keywords, list, literal, type Code } from "../code.ts";
import type { Program } from "../program.ts";

/** A list of the rows to train on and the rows to test on. */
export function splitCode(program: Program, rows: string, cell: SplitCell): Code {
  const { weights, seed = DEFAULT_SEED, kind = "random", column = "" } = cell;
  const seeding = keywords({ seed: kind === "time" ? undefined : literal(seed) });
  if (kind === "random") return chain(rows, call("randomSplit", list(weights.map(float)), ...seeding));
  const share = keywords({ share: float(weights[0] / (weights[0] + weights[1])) });
  return call(program.helper(`${kind}_split`), rows, program.column(column), ...share, ...seeding);
}

export const splitWriter = defineWriter<SplitCell>({
  write(cell, { program, table }) {
    const { variable, schema } = table("input");
    const [train, test] = ["train", "test"].map((part) => program.variable(cell.name, part));
    return {
      statements: [assign(`${train}, ${test}`, splitCode(program, variable, cell))],
      tables: { train: { variable: train, schema }, test: { variable: test, schema } },
    };
  },
});
