import { z } from "zod";

/** Values are checked by the stage or evaluator that they belong to. */
export const paramFields = z.record(z.string(), z.unknown()).optional();

export const stageFields = z.strictObject({ id: z.string().min(1), stage: z.string(), params: paramFields });
