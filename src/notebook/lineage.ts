// Which columns a pipeline's cards read and make, going by their params alone, which may hold mistakes.
import { defaultOf, paramsInUse } from "../pipeline/check-params.ts";
import type { Param } from "../pipeline/params.ts";
import type { StageSpec } from "../pipeline/stage.ts";
import { findStage } from "../stages/registry.ts";

/** A new column, and those that it is made of. */
export interface Link {
  inputs: string[];
  output: string;
}

export function paramsOf(spec: StageSpec): [name: string, param: Param][] {
  return paramsInUse(findStage(spec.stage)?.params ?? {}, spec.params);
}

/** The columns that a param names, be it one or a list. */
export function namesIn(spec: StageSpec, name: string): string[] {
  const param = findStage(spec.stage)?.params[name];
  const value = spec.params?.[name] ?? (param && defaultOf(param, spec.id));
  return [value].flat().filter((each): each is string => typeof each === "string" && each !== "");
}

export function columnsReadBy(spec: StageSpec): string[] {
  return paramsOf(spec).flatMap(([name, param]) => ("accepts" in param ? namesIn(spec, name) : []));
}

/** Whether a stage makes one new column of each that it reads. */
export function worksByColumn(spec: StageSpec): boolean {
  return findStage(spec.stage)?.params.outputCols !== undefined;
}

/** A learner has none. A label that a stage learns from is no part of what it makes. */
export function linksOf(spec: StageSpec): Link[] {
  const inputs = paramsOf(spec).flatMap(([name, param]) =>
    "accepts" in param && !("onlyForFitting" in param) ? namesIn(spec, name) : [],
  );
  if (!paramsOf(spec).some(([name]) => name === "outputCols"))
    return namesIn(spec, "outputCol").flatMap((output) =>
      findStage(spec.stage)?.params.outputCol ? [{ inputs, output }] : [],
    );
  return namesIn(spec, "outputCols").map((output, index) => ({
    inputs: inputs.slice(index, index + 1),
    output,
  }));
}

/** A column, the one that it was made of, and all others made of that one alone. */
export function kinOf(specs: readonly StageSpec[], column: unknown): Set<unknown> {
  const links = specs.filter(worksByColumn).flatMap(linksOf);
  const root = links.reduceRight((name, { inputs, output }) => (output === name ? inputs[0] : name), column);
  const kin = new Set([column, root]);
  for (const { inputs, output } of links) {
    if (inputs.length > 0 && kin.has(inputs[0])) kin.add(output);
  }
  return kin;
}
