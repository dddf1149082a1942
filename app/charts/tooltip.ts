import { formatNumber } from "../../src/base/words.ts";

/** The encoding that shows what `tip` put into a datum. */
export const TOOLTIP = { field: "tip", type: "nominal" } as const;

/** The lines of a tooltip, as data, so that a person's own names never become part of an expression. */
export function tip(...lines: [name: string, value: string | number][]): { tip: Record<string, string> } {
  // The space keeps vega-tooltip from taking a column called "image" or "title" as an instruction.
  const entries = lines.map(([name, value]) => [
    `${name} `,
    typeof value === "string" ? value : formatNumber(value),
  ]);
  return { tip: Object.fromEntries(entries) };
}
