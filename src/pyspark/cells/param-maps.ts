// A search's candidates, as the param maps of Spark's tuners.
import { attempt } from "../../base/problem.ts";
import { namesColumn } from "../../pipeline/inner-stage.ts";
import type { Param } from "../../pipeline/params.ts";
import type { Stage, StageSpec } from "../../pipeline/stage.ts";
import { parseGridKey } from "../../tuning/grid.ts";
import { pointWords } from "../../tuning/search-checks.ts";
import type { Candidate } from "../../tuning/search-definition.ts";
import type { Axis } from "../../tuning/space.ts";
import { followsScores, listCandidates } from "../candidates.ts";
import { call, chain, dict, list, literal, type Code } from "../code.ts";
import { scoredPipeline } from "../evaluators.ts";
import { sparkStages, type SparkStage } from "../repairs.ts";
import { valueCode } from "../stages.ts";
import { stageVariable } from "./pipeline.ts";
import type { SearchSheet } from "./search-sheet.ts";

/** All are variables, but for `choice`. */
export interface ParamMaps {
  pipeline: string;
  maps: string;
  /** Of the candidates, where their maps do not tell them apart in a few words. */
  names?: string;
  /** The map of the candidate that is fitted in place of the winner. */
  choice?: Code;
}

/** Whether Spark can be given the values as they stand, with no repair that depends on them. */
function isPlain({ key, param }: Axis): boolean {
  const isRepaired = !param || namesColumn(param) || ["stage", "sizes", "texts"].includes(param.kind);
  return !isRepaired && !parseGridKey(key).param.includes(".");
}

/** The candidates to list, and whether they are the whole grid. */
function candidatesOf(sheet: SearchSheet): { candidates: Candidate[]; isGrid: boolean } {
  const { cell, search, writing } = sheet;
  const board = followsScores(cell) ? writing.ownModel?.search : undefined;
  const { points, origin } = listCandidates(search, board ?? undefined);
  const candidates = points.flatMap((point) => attempt(() => search.resolve(point)).value ?? []);
  if (origin) sheet.explain(origin);
  if (candidates.length < points.length)
    sheet.explain("Candidates whose params do not go together are left out.");
  return { candidates, isGrid: !origin && candidates.length === points.length };
}

/** The stages as the pipeline cell has defined them, or else as the first candidate has them. */
function unsweptStages({ search: { first }, writing, ground }: SearchSheet): SparkStage[][] {
  const specs = writing.shapes.pipeline as readonly StageSpec[];
  const swept = Object.keys(first.params).map(parseGridKey);
  const unswept = first.stages.map((stage, place): Stage => {
    const params = { ...stage.params };
    for (const { param } of swept.filter(({ stageId }) => stageId === stage.id))
      params[param] = specs[place].params?.[param] ?? stage.definition.params[param].default;
    return { ...stage, params };
  });
  const [bases, firsts] = [unswept, first.stages].map((stages) => sparkStages(stages, ground));
  return bases.map((base, place) =>
    base.every((stage) => stageVariable(writing, stage)) ? base : firsts[place],
  );
}

/** Each candidate sets params of the same stages. */
function mapsOfParams(sheet: SearchSheet): ParamMaps {
  const { search, writing } = sheet;
  const { program } = writing;
  const [{ axes }] = search.spaces;
  const base = unsweptStages(sheet).slice(search.fittedOnce).flat();
  const variables = sheet.variablesOf(base);
  const pipeline = sheet.define("pipeline", scoredPipeline(program, list(variables), search.first));

  function setting({ key, param: spec }: Axis, { stages }: Candidate): [param: string, value: Code] {
    const { stageId, param } = parseGridKey(key);
    const value = stages.find(({ id }) => id === stageId)?.params[param];
    return [
      `${variables[base.findIndex(({ id }) => id === stageId)]}.${param}`,
      valueCode(program, param, spec as Param, value),
    ];
  }
  const mapOf = (candidate: Candidate): Code => dict(axes.map((axis) => setting(axis, candidate)));
  const choice = search.choice && mapOf(search.resolve(search.choice));
  const { candidates, isGrid } = candidatesOf(sheet);
  if (!isGrid) return { pipeline, choice, maps: sheet.define("candidates", list(candidates.map(mapOf))) };

  const sweeps = axes.map((axis) => {
    const settings = axis.values.map((value) =>
      setting(axis, search.resolve({ params: { ...search.first.params, [axis.key]: value } })),
    );
    return call("addGrid", settings[0][0], list(settings.map(([, value]) => value)));
  });
  const builder = call(program.use("pyspark.ml.tuning", "ParamGridBuilder"));
  return { pipeline, choice, maps: sheet.define("grid", chain(builder, ...sweeps, call("build"))) };
}

/** Each candidate has a list of stages of its own, as rivals do. */
function mapsOfStages(sheet: SearchSheet): ParamMaps {
  const { search, writing, ground } = sheet;
  const pipeline = sheet.define("pipeline", scoredPipeline(writing.program, "[]", search.first));
  function mapOf({ stages }: Candidate): Code {
    const inFolds = sparkStages(stages, ground).slice(search.fittedOnce).flat();
    const codes = inFolds.map((stage) =>
      stageVariable(writing, stage) ? sheet.variablesOf([stage])[0] : stage.code,
    );
    return dict([[`${pipeline}.stages`, list(codes)]]);
  }
  const { candidates } = candidatesOf(sheet);
  return {
    pipeline,
    maps: sheet.define("candidates", list(candidates.map(mapOf))),
    names: sheet.define("names", literal(candidates.map(pointWords))),
    choice: search.choice && mapOf(search.resolve(search.choice)),
  };
}

export function writeParamMaps(sheet: SearchSheet): ParamMaps {
  const { spaces } = sheet.search;
  return spaces.length === 1 && spaces[0].axes.every(isPlain) ? mapsOfParams(sheet) : mapsOfStages(sheet);
}
