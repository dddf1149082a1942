// What explanations and comparisons have to show, as data for a few general views.
import { z } from "zod";

/** Any number, NaN and the infinities included. */
export const anyNumber = z.custom<number>((value) => typeof value === "number", "It must be a number");

const text = z.string();

export const linesFields = z.object({
  kind: z.literal("lines"),
  title: text,
  x: text,
  y: text,
  /** Both axes run from 0 to 1, with chance on the diagonal. */
  isRoc: z.boolean().optional(),
  lines: z.array(z.object({ name: text, points: z.array(z.object({ x: anyNumber, y: anyNumber })) })),
});

export const figureFields = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("note"), text }),
  z.object({
    kind: z.literal("table"),
    title: text,
    columns: z.array(text),
    rows: z.array(z.array(z.union([text, anyNumber]))),
    isWide: z.literal(true).optional(),
    remark: text.optional(),
  }),
  z.object({
    kind: z.literal("bars"),
    title: text,
    measure: text,
    bars: z.array(z.object({ name: text, value: anyNumber })),
  }),
  linesFields,
]);

export type Figure = z.infer<typeof figureFields>;
export type Lines = z.infer<typeof linesFields>;
