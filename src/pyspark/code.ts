// Python as a tree, and its layout. A notebook's own text gets in only through `literal` and `comment`.
import { isRecord } from "../base/collections.ts";

const WIDTH = 100;
const INDENT = "    ";

interface Group {
  open: string;
  items: Code[];
  close: string;
  /** Clauses are parted by spaces, as in a comprehension. Filled items share their lines. */
  style?: "clauses" | "filled";
}

interface Chain {
  start: Code;
  calls: Code[];
}

/** A string is Python as it stands, and a list is its pieces side by side. */
export type Code = string | Code[] | Group | Chain;

/** Characters that do not show, or that change how the text around them is shown. */
const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

function escaped(character: string): string {
  const hex = (character.codePointAt(0) ?? 0).toString(16);
  return hex.length > 4 ? `\\U${hex.padStart(8, "0")}` : `\\u${hex.padStart(4, "0")}`;
}

function textLiteral(text: string): string {
  const quoted = JSON.stringify(text).replace(UNSEEN, escaped);
  return text === '"' ? `'"'` : quoted;
}

function numberLiteral(value: number): string {
  if (Number.isFinite(value)) return String(value);
  return Number.isNaN(value) ? 'float("nan")' : `float("${value < 0 ? "-" : ""}inf")`;
}

export function list(items: Code[]): Code {
  const isPlain = items.every((item) => typeof item === "string");
  return { open: "[", items, close: "]", ...(isPlain && { style: "filled" }) };
}

export function dict(entries: [key: Code, value: Code][]): Code {
  return { open: "{", items: entries.map(([key, value]) => [key, ": ", value]), close: "}" };
}

export function tuple(...items: Code[]): Code {
  return { open: "(", items, close: ")" };
}

/** `[item for …]`, from its item and its clauses. */
export function comprehension(brackets: "[]" | "{}", ...items: Code[]): Code {
  return { open: brackets[0], items, close: brackets[1], style: "clauses" };
}

/** Any JSON value, and numbers that are not finite. */
export function literal(value: unknown): Code {
  if (typeof value === "string") return textLiteral(value);
  if (typeof value === "number") return numberLiteral(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (Array.isArray(value)) return list(value.map(literal));
  if (!isRecord(value)) return "None";
  return dict(Object.entries(value).map(([key, each]) => [literal(key), literal(each)]));
}

/** For where Spark tells 1.0 from 1. */
export function float(value: number): string {
  return numberLiteral(value).replace(/^-?\d+$/, "$&.0");
}

export function call(callee: Code, ...items: Code[]): Code {
  return [callee, { open: "(", items, close: ")" }];
}

/** Keyword arguments. Those that are undefined are left out. */
export function keywords(values: Record<string, Code | undefined>): Code[] {
  return Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [[name, "=", value]]));
}

/** `start.one(…).two(…)`, with a call on each line where it is long. */
export function chain(start: Code, ...calls: Code[]): Code {
  return calls.length > 1 ? { start, calls } : [start, ...calls.flatMap((each) => [".", each])];
}

function flat(code: Code): string {
  if (typeof code === "string") return code;
  if (Array.isArray(code)) return code.map(flat).join("");
  if ("calls" in code) return [code.start, ...code.calls].map(flat).join(".");
  return code.open + code.items.map(flat).join(code.style === "clauses" ? " " : ", ") + code.close;
}

function filledLines(items: string[], indent: string): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const joined = `${lines.at(-1)} ${item},`;
    if (lines.length > 0 && joined.length <= WIDTH) lines[lines.length - 1] = joined;
    else lines.push(`${indent}${item},`);
  }
  return lines;
}

function innerLines(code: Group | Chain, indent: string): string[] {
  const line = (item: Code): string => indent + layout(item, indent, indent.length + 1);
  if ("calls" in code) return [code.start, ...code.calls.map((each) => [".", each])].map(line);
  if (code.style === "filled") return filledLines(code.items.map(flat), indent);
  const together = flat({ ...code, open: indent, close: "" });
  if (together.length <= WIDTH) return [together];
  return code.items.map((item) => line(item) + (code.style === "clauses" ? "" : ","));
}

function piecesOf(code: Code): Exclude<Code, Code[]>[] {
  return Array.isArray(code) ? code.flatMap(piecesOf) : [code];
}

/** Breaks the longest brackets first, as those are likeliest to make the rest fit. */
function layout(code: Code, indent: string, used: number): string {
  if (used + flat(code).length <= WIDTH) return flat(code);
  const pieces = piecesOf(code);
  const lengths = pieces.map((piece) => (typeof piece === "string" ? 0 : flat(piece).length));
  const place = lengths.indexOf(Math.max(...lengths));
  const longest = pieces[place];
  if (typeof longest === "string" || lengths[place] <= 2) return flat(code);
  const [open, close] = "calls" in longest ? "()" : [longest.open, longest.close];
  return [
    layout(pieces.slice(0, place), indent, used) + open,
    ...innerLines(longest, indent + INDENT),
    indent + close + layout(pieces.slice(place + 1), indent, indent.length + 1),
  ].join("\n");
}

/** One statement, on as many lines as it needs. */
export function statement(code: Code, depth = 0): string {
  const indent = INDENT.repeat(depth);
  return indent + layout(code, indent, indent.length);
}

export function assign(target: string, value: Code): string {
  return statement([target, " = ", value]);
}

/** Every line of the text, wrapped, behind a hash. */
export function comment(text: string): string {
  const wrapping = new RegExp(`.{1,${WIDTH - 2}}(?: |$)|\\S+ ?`, "gu");
  return text
    .split(/\r\n|[\n\r\v\f\u0085\u2028\u2029]/)
    .flatMap((line) => line.replaceAll("\t", INDENT).replace(UNSEEN, "").match(wrapping) ?? "")
    .map((line) => `# ${line}`.trimEnd())
    .join("\n");
}
