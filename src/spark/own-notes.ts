// What Kindling adds to the metadata that it writes, so that it can undo its repairs. Spark passes over it.
import { z } from "zod";
import { revive, stringifyExactly } from "../base/json.ts";
import { Problem } from "../base/problem.ts";
import { isClasses } from "../pipeline/classes.ts";
import { COLUMN_TYPES, type Classes } from "../table/schema.ts";
import type { SavedFolder } from "./saved-folder.ts";

const noteFields = z.object({
  /** Of a pipeline. */
  inputs: z
    .array(z.object({ name: z.string(), type: z.enum(COLUMN_TYPES), size: z.int().nonnegative().optional() }))
    .optional(),
  /** Of a stage that only Spark needs. */
  isRepair: z.boolean().optional(),
  /** Of any other stage. `params` are those that Spark was given otherwise, or not at all. */
  id: z.string().optional(),
  stage: z.string().optional(),
  params: z.record(z.string(), z.unknown()).optional(),
  classes: z.custom<Classes>(isClasses).optional(),
  labelMean: z.number().optional(),
});

export type OwnNotes = z.infer<typeof noteFields>;

export function asMetadata(notes: OwnNotes): Record<string, unknown> {
  return { kindling: JSON.parse(stringifyExactly(notes)) };
}

export function notesIn({ metadata, path }: SavedFolder): OwnNotes {
  const { data } = noteFields.safeParse(revive(metadata.kindling ?? {}));
  if (data) return data;
  throw new Problem(
    `${path}metadata: What Kindling noted there is damaged.`,
    "Save the model for Spark again.",
  );
}
