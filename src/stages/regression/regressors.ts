import type { StageDefinition } from "../../pipeline/stage.ts";

export const LINEAR_REGRESSORS: StageDefinition[] = [];
export const LATER_REGRESSORS: StageDefinition[] = [];
export const LATER_CLASSIFIERS: StageDefinition[] = [];
