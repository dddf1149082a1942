// The table steps that make columns fit for a pipeline.
import type { Pace } from "../../base/pace.ts";
import { codesOf, countsOf } from "../../insight/samples.ts";
import { quoteName } from "../../query/sql/expression.ts";
import { applySteps, type Step } from "../../query/steps.ts";
import { requireField } from "../../table/schema.ts";
import type { Table } from "../../table/table.ts";
import type { Feature } from "./column-roles.ts";
import type { Names } from "./drafting.ts";

const DATE_PARTS = { year: "year", month: "month", day: "dayofmonth", weekday: "dayofweek", hour: "hour" };

export interface Prepared {
  steps: Step[];
  features: Feature[];
}

export function isFiniteText(name: string): string {
  return `abs(${quoteName(name)}) < 1e308`;
}

/** Those that vary. */
async function dateParts(
  { name, hasMissing }: Feature,
  table: Table,
  names: Names,
  pace: Pace,
): Promise<{ step: Step; feature: Feature }[]> {
  const parts = [];
  for (const [part, call] of Object.entries(DATE_PARTS)) {
    if (part === "hour" && requireField(table.schema, name).type === "date") continue;
    const column = names.claim(`${name}_${part}`);
    const step: Step = { op: "derive", column, expr: `${call}(${quoteName(name)})` };
    const values = await codesOf((await applySteps([step], table, pace)).table, column, pace);
    if (countsOf(values.filter(Number.isFinite)).size > 1)
      parts.push({ step, feature: { name: column, role: "number" as const, hasMissing } });
  }
  return parts;
}

export async function prepared(given: Feature[], table: Table, names: Names, pace: Pace): Promise<Prepared> {
  const steps: Step[] = [];
  const features: Feature[] = [];
  for (const feature of given) {
    const { name, role, hasMissing, hasInfinity } = feature;
    if (role === "date") {
      const parts = await dateParts(feature, table, names, pace);
      steps.push(...parts.map(({ step }) => step));
      features.push(...parts.map((part) => part.feature));
      continue;
    }
    if (hasInfinity)
      steps.push({
        op: "derive",
        column: name,
        expr: `CASE WHEN ${isFiniteText(name)} THEN ${quoteName(name)} END`,
      });
    if (role === "flag" && hasMissing) steps.push({ op: "cast", columns: [name], type: "integer" });
    if (role === "text" && hasMissing) steps.push({ op: "fill", columns: [name], value: "" });
    features.push({ ...feature, hasMissing: hasMissing || hasInfinity });
  }
  return { steps, features };
}
