import type { StageDefinition } from "../../pipeline/stage.ts";

export const AFTER_ENCODER: StageDefinition[] = [];
export const AFTER_SCALERS: StageDefinition[] = [];
