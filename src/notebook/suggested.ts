// The values that a stage suggests for a first search.

import type { Cell } from "../cells/cell-type.ts";
import type { StageSpec } from "../pipeline/stage.ts";
import { paramsOf } from "./lineage.ts";
import { fitsUsing, setParamValues, type PipelinePlace } from "./pipeline-edits.ts";

const MOST_PARAMS = 2;
const MOST_VALUES = 3;

/** By param, for the few that matter most. */
export function suggestedValues(spec: StageSpec): [param: string, values: unknown[]][] {
  const params = paramsOf(spec).filter(([, { worthTrying = [] }]) => worthTrying.length > 1);
  const common = params.filter(([, param]) => param.common);
  return (common.length > 0 ? common : params).slice(0, MOST_PARAMS).map(([name, { worthTrying = [] }]) => {
    const first = Math.max(0, Math.ceil((worthTrying.length - MOST_VALUES) / 2));
    return [name, worthTrying.slice(first, first + MOST_VALUES)];
  });
}

export function trySuggested(cells: readonly Cell[], place: PipelinePlace, spec: StageSpec): Cell[] {
  // The first sweep may have to add the fit cell that the others then go to.
  return suggestedValues(spec).reduce(
    (edited, [name, values]) =>
      setParamValues(
        edited,
        { ...place, fit: place.fit ?? fitsUsing(edited, place.name).at(0)?.name },
        spec.id,
        name,
        values,
      ),
    [...cells],
  );
}
