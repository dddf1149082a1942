// A first look at all the columns of a table.
import type { Pace } from "../../base/pace.ts";
import { formatCount, plural } from "../../base/words.ts";
import type { Offer } from "../../cells/text.ts";
import { codesOf, sampleOf } from "../../insight/samples.ts";
import type { Step } from "../../query/steps.ts";
import type { Table } from "../../table/table.ts";
import { roleOf, type Feature, type LeftOut } from "./column-roles.ts";
import { code } from "./drafting.ts";

const SURVEYED_ROWS = 50_000;
const MOST_LISTED = 20;
/** A table that is only a little too large is taken whole. */
const SPARED = 1.25;

export interface Survey {
  sample: Table;
  features: Feature[];
  leftOut: LeftOut[];
}

export async function survey(
  table: Table,
  fileRows: number,
  labelCol: string | undefined,
  pace: Pace,
): Promise<Survey> {
  const sample = sampleOf(table, SURVEYED_ROWS);
  const label = labelCol === undefined ? undefined : await codesOf(sample, labelCol, pace);
  const found: Survey = { sample, features: [], leftOut: [] };
  for (const field of table.schema.filter(({ name }) => name !== labelCol)) {
    await pace.checkpoint();
    const role = await roleOf(sample, field, { label, fileRows }, pace);
    if ("role" in role) found.features.push(role);
    else found.leftOut.push(role);
  }
  return found;
}

export function leftOutWords(leftOut: LeftOut[]): string {
  if (leftOut.length === 0) return "No column is left out: none is an id, a constant or a leak.";
  const lines = leftOut.slice(0, MOST_LISTED).map(({ name, reason }) => `- ${code(name)} ${reason}.`);
  if (leftOut.length > MOST_LISTED)
    lines.push(`- And ${plural(leftOut.length - MOST_LISTED, "more column")}, for like reasons.`);
  return `These columns stay in the table, but the model does not read them:\n\n${lines.join("\n")}`;
}

export function putBackOffers(leftOut: LeftOut[]): Offer[] {
  return leftOut
    .slice(0, MOST_LISTED)
    .flatMap(({ name, canReturn }): Offer[] => (canReturn ? [{ kind: "putBack", column: name }] : []));
}

/** For a first try on a large table. */
export function thinning(rowCount: number, most: number): { steps: Step[]; words?: string } {
  if (rowCount <= SPARED * most) return { steps: [] };
  return {
    steps: [{ op: "sample", count: most, seed: 1 }],
    words: `To be quick, this takes ${formatCount(most)} of the ${plural(rowCount, "row")}. Remove the sample step to use all.`,
  };
}
