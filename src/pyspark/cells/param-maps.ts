// A search's candidates, as the param maps of Spark's tuners.
import { attempt } from "../../base/problem.ts";
import { namesColumn } from "../../pipeline/inner-stage.ts";
import type { Param } from "../../pipeline/params.ts";
import type { Stage, StageSpec } from "../../pipeline/stage.ts";
import { parseGridKey } from "../../tuning/grid.ts";
import { pointWords } from "../../tuning/search-checks.ts";
import type { Candidate } from "../../tuning/search-definition.ts";
import { pointIn, type Axis } from "../../tuning/space.ts";
import { followsScores, listCandidates } from "../candidates.ts";
import { call, chain, dict, list, literal, type Code } from "../code.ts";
import { scoredPipeline } from "../evaluators.ts";
import { sparkStages, type SparkStage } from "../repairs.ts";
import { firstOfEach } from "../search-facts.ts";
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

/** One pipeline of the search. Its stages are those in the folds, each beside its variable. */
interface Rival {
  first: Candidate;
  axes: Axis[];
  stages: SparkStage[];
  variables: string[];
}

/** Its stages are as its pipeline cell has defined them, or else as its first candidate has them. */
function rivalOf(sheet: SearchSheet, first: Candidate, place: number): Rival {
  const { search, writing, ground } = sheet;
  const specs = writing.shapes[
    place === 0 ? "pipeline" : `search.rivals.${place - 1}`
  ] as readonly StageSpec[];
  const swept = Object.keys(first.params).map(parseGridKey);
  const unswept = first.stages.map((stage, index): Stage => {
    const params = { ...stage.params };
    for (const { param } of swept.filter(({ stageId }) => stageId === stage.id))
      params[param] = specs[index].params?.[param] ?? stage.definition.params[param].default;
    return { ...stage, params };
  });
  const [bases, firsts] = [unswept, first.stages].map((stages) => sparkStages(stages, ground));
  const stages = bases
    .map((base, index) => (base.every((stage) => stageVariable(writing, stage)) ? base : firsts[index]))
    .slice(search.fittedOnce)
    .flat();
  return { first, axes: search.spaces[place].axes, stages, variables: sheet.variablesOf(stages) };
}

/** Each candidate sets params of its rival's stages. */
function mapsOfParams(sheet: SearchSheet, firsts: Candidate[]): ParamMaps {
  const { search, writing } = sheet;
  const { program } = writing;
  const rivals = firsts.map((first, place) => rivalOf(sheet, first, place));
  const pipeline = sheet.define("pipeline", scoredPipeline(program, list(rivals[0].variables), search.first));
  const stagesOf = ({ variables }: Rival): [Code, Code][] =>
    rivals.length > 1 ? [[`${pipeline}.stages`, list(variables)]] : [];

  function setting(
    { stages, variables }: Rival,
    { key, param: spec }: Axis,
    candidate: Candidate,
  ): [param: Code, value: Code] {
    const { stageId, param } = parseGridKey(key);
    const value = candidate.stages.find(({ id }) => id === stageId)?.params[param];
    const variable = variables[stages.findIndex(({ id }) => id === stageId)];
    return [`${variable}.${param}`, valueCode(program, param, spec as Param, value)];
  }
  function mapOf(candidate: Candidate): Code {
    const rival = rivals.find(({ first }) => first.learner === candidate.learner) as Rival;
    return dict([...stagesOf(rival), ...rival.axes.map((axis) => setting(rival, axis, candidate))]);
  }
  function gridOf(rival: Rival): Code {
    const { first, axes } = rival;
    const sweeps = axes.map((axis) => {
      const candidates = axis.values.map((value) =>
        search.resolve(pointIn(first, { ...first.params, [axis.key]: value })),
      );
      const settings = candidates.map((candidate) => setting(rival, axis, candidate));
      return call("addGrid", settings[0][0], list(settings.map(([, value]) => value)));
    });
    const base = rivals.length > 1 ? [call("baseOn", dict(stagesOf(rival)))] : [];
    return chain(
      call(program.use("pyspark.ml.tuning", "ParamGridBuilder")),
      ...base,
      ...sweeps,
      call("build"),
    );
  }

  const choice = search.choice && mapOf(search.resolve(search.choice));
  const { candidates, isGrid } = candidatesOf(sheet);
  if (!isGrid) return { pipeline, choice, maps: sheet.define("candidates", list(candidates.map(mapOf))) };
  const grids = rivals.map((rival) => sheet.define("grid", gridOf(rival)));
  return {
    pipeline,
    choice,
    maps: grids.length > 1 ? sheet.define("candidates", grids.join(" + ")) : grids[0],
  };
}

/** Each candidate has a list of stages of its own. */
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
  const firsts = firstOfEach(sheet.search);
  const arePlain = firsts.length === spaces.length && spaces.every(({ axes }) => axes.every(isPlain));
  return arePlain ? mapsOfParams(sheet, firsts) : mapsOfStages(sheet);
}
