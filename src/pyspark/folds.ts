// A search's folds, as Spark draws or is given them.
import { lastClassifier } from "../cells/threshold.ts";
import { findField, type Schema } from "../table/schema.ts";
import { MOST_LEFT_OUT_SPLITS, type Validation } from "../tuning/folds.ts";
import { labelIndexer } from "../tuning/known-classes.ts";
import type { Search } from "../tuning/search-definition.ts";
import { call, comprehension, float, keywords, literal, type Code } from "./code.ts";
import type { Program } from "./program.ts";

export const FOLD_COLUMN = "__fold";

/** All but leaving rows out. */
type Folding = Exclude<Validation, { leaveOut: number }>;

/** The column of the rows that holds the classes: the label, or what an indexer makes the label of. */
export function classColumn({ first: { stages } }: Search, schema: Schema): string | undefined {
  const labelCol = lastClassifier(stages)?.params.labelCol as string | undefined;
  if (labelCol === undefined) return undefined;
  return (
    findField(schema, labelCol) ?? findField(schema, String(labelIndexer(stages, labelCol)?.params.inputCol))
  )?.name;
}

function sizeOf(how: Folding): Code[] {
  return keywords(
    "numFolds" in how ? { folds: literal(how.numFolds) } : { train_ratio: float(how.trainRatio) },
  );
}

export interface FoldGround {
  program: Program;
  rows: Code;
  /** For stratified folds. */
  classes?: string;
}

/** The rows with their fold numbers. Undefined where Spark draws them itself, or they follow time. */
export function dealtCode(
  how: Folding,
  { program, rows, classes }: FoldGround,
  seed = literal(how.seed),
): Code | undefined {
  const column = how.stratified ? classes : how.groupCol;
  if (column === undefined) return undefined;
  const dealer = program.helper(how.stratified ? "with_class_folds" : "with_group_folds");
  return call(dealer, rows, program.column(column), ...sizeOf(how), ...keywords({ seed }));
}

function oneRound(how: Folding, ground: FoldGround, seed: Code): Code {
  const { program, rows } = ground;
  const folds = keywords({ folds: literal("numFolds" in how ? how.numFolds : 1) });
  if (how.timeCol !== undefined)
    return call(program.helper("forward_splits"), rows, program.column(how.timeCol), ...sizeOf(how));
  if (how.foldCol !== undefined)
    return call(program.helper("splits_by"), rows, program.column(how.foldCol), ...folds);
  const dealt = dealtCode(how, ground, seed);
  if (dealt) return call(program.helper("splits_by"), dealt, literal(FOLD_COLUMN), ...folds);
  return call(
    program.helper("numFolds" in how ? "random_splits" : "random_holdout"),
    rows,
    ...sizeOf(how),
    ...keywords({ seed }),
  );
}

/** A list of splits, each the rows to learn from and the rows to validate on. */
export function splitsCode(how: Validation, ground: FoldGround): Code {
  const { seed, repeats = 1 } = how;
  if ("leaveOut" in how) {
    const settings = keywords({
      count: literal(how.leaveOut),
      seed: literal(seed),
      most: literal(MOST_LEFT_OUT_SPLITS),
    });
    return call(ground.program.helper("left_out_splits"), ground.rows, ...settings);
  }
  if (repeats === 1) return oneRound(how, ground, literal(seed));
  const seeds = `for seed in range(${seed}, ${seed + repeats})`;
  return comprehension("[]", "pair", seeds, ["for pair in ", oneRound(how, ground, "seed")]);
}
