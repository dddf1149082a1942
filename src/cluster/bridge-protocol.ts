// What the page and the bridge of `kindling --spark` say to each other.
import { z } from "zod";
import type { Fault } from "../base/problem.ts";
import type { Cell, Progress } from "../cells/cell-type.ts";
import { hashOf } from "../math/hash-json.ts";
import type { CellAnalysis } from "../notebook/analysis.ts";
import type { CellResult, Outcome } from "../notebook/workspace.ts";
import type { Rows } from "./frames.ts";

export const BRIDGE_PATH = "/bridge/";

/** A SHA-256 in base64. */
export const FILE_ID = /^[A-Za-z\d+/]{43}=$/;

export const planFields = z.strictObject({
  notebook: z.unknown(),
  /** By the names that cells know them by. The bridge never takes such a name for a path. */
  files: z.array(z.strictObject({ name: z.string(), id: z.string().regex(FILE_ID) })),
});

export const runFields = planFields.extend({
  /** The bridge also runs whatever these need and it lacks. */
  cells: z.array(z.string()).min(1),
  /** Whether a result that the bridge has is made anew. */
  again: z.boolean().optional(),
  /** Tells one tab from another, so that neither frees the other's results. */
  tab: z.string().max(64).optional(),
});

export type PlanRequest = z.infer<typeof planFields>;
export type BridgeRunRequest = z.infer<typeof runFields>;

export interface Plan {
  /** As Spark will read them. */
  paths: { cell: string; path: string }[];
  /** The ids of the files that must be sent first. */
  lacking: string[];
}

/** A result, with what the page needs in order to show its tables and its model. */
export interface Delivery {
  result: CellResult;
  /** By part: the first rows. */
  previews: Record<string, Rows>;
  /** The model file. Absent where the model stays on the cluster. */
  model?: string;
}

/** One line of the answer to a run. `trouble` is a fault of no one cell. */
export type BridgeEvent =
  | { kind: "started"; signature: string }
  | { kind: "progress"; signature: string; progress: Progress }
  | { kind: "ended"; signature: string; outcome: Outcome<Delivery> }
  | { kind: "trouble"; fault: Fault };

export function clusterPathOf({ type, cluster }: Cell): string | undefined {
  return type === "data" && typeof cluster === "string" && cluster !== "" ? cluster : undefined;
}

/** With signatures that depend on the cluster's paths too, and that no result of Kindling's own can have. */
export function signedForSpark(analyses: ReadonlyMap<string, CellAnalysis>): Map<string, CellAnalysis> {
  const signed = new Map<string, CellAnalysis>();
  for (const [name, analysis] of analyses) {
    const inputs = Object.entries(analysis.inputs).map(
      ([field, { cell, part }]) =>
        [field, { cell, part, signature: signed.get(cell)?.signature ?? "" }] as const,
    );
    const behind = inputs.map(([, input]) => input.signature);
    const signature = `spark-${hashOf([analysis.signature, clusterPathOf(analysis.cell), behind])}`;
    signed.set(name, {
      ...analysis,
      signature,
      coreSignature: signature,
      inputs: Object.fromEntries(inputs),
    });
  }
  return signed;
}

/** The named cells and all that they read, each after its inputs. */
export function withInputs(
  analyses: ReadonlyMap<string, CellAnalysis>,
  names: Iterable<string>,
): CellAnalysis[] {
  const needed = new Set(names);
  for (const name of needed) {
    for (const { cell } of Object.values(analyses.get(name)?.inputs ?? {})) needed.add(cell);
  }
  return [...analyses.values()].filter(({ cell }) => needed.has(cell.name));
}
