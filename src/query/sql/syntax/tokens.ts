import type { Span } from "../tree.ts";

export interface Token {
  /** A `name` is in backquotes. An `unclosed` token is a text, name or comment that runs to the end. */
  kind: "word" | "name" | "text" | "number" | "symbol" | "comment" | "unclosed" | "end";
  source: string;
  span: Span;
}

const PATTERNS: [Token["kind"] | "space", RegExp][] = [
  ["space", /\s+/y],
  ["comment", /--.*|\/\*[^]*?\*\//y],
  ["text", /r'[^']*'|r"[^"]*"|'(?:[^'\\]|\\[^]|'')*'(?!')|"(?:[^"\\]|\\[^]|"")*"(?!")/iy],
  ["name", /`(?:[^`]|``)*`(?!`)/y],
  ["unclosed", /(?:['"`]|\/\*)[^]*/y],
  ["number", /(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?:bd|[dflsy])?(?![\p{L}\p{N}_])/iuy],
  ["word", /[\p{L}\p{M}\p{N}_]+/uy],
  ["symbol", /<=>|>>>|<<|>>|<=|>=|<>|!=|!<|!>|==|\|\||&&|::|->|[^]/uy],
];

/** Never fails, so that half-typed text can be completed. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < text.length;) {
    for (const [kind, pattern] of PATTERNS) {
      pattern.lastIndex = start;
      if (!pattern.test(text)) continue;
      const end = pattern.lastIndex;
      if (kind !== "space") tokens.push({ kind, source: text.slice(start, end), span: [start, end] });
      start = end;
      break;
    }
  }
  return tokens;
}

const ESCAPES = new Map(
  Object.entries({ 0: "\0", b: "\b", n: "\n", r: "\r", t: "\t", Z: "\u001a", "%": "\\%", _: "\\_" }),
);

/** What a text token stands for. */
export function textOf({ source }: Token): string {
  if (/^r/i.test(source)) return source.slice(2, -1);
  const special = /\\(?:u([\da-fA-F]{4})|U(000[\da-fA-F]{5})|([01][0-7]{2})|([^]))|''|""/g;
  return source
    .slice(1, -1)
    .replace(special, (all, short?: string, long?: string, octal?: string, one?: string) => {
      if (one) return ESCAPES.get(one) ?? one;
      if (octal) return String.fromCodePoint(Number.parseInt(octal, 8));
      const hex = short ?? long;
      if (hex) return String.fromCodePoint(Number.parseInt(hex, 16));
      return all[0] === source[0] ? all[0] : all;
    });
}

export function nameOf({ kind, source }: Token): string {
  return kind === "name" ? source.slice(1, -1).replaceAll("``", "`") : source;
}

/** Words that cannot stand bare for a column. */
export const RESERVED = new Set(
  "AND OR NOT CASE WHEN THEN ELSE NULL TRUE FALSE AS FROM SELECT DISTINCT CURRENT_DATE CURRENT_TIMESTAMP".split(
    " ",
  ),
);

/** A column's name as an expression has it. */
export function quoteName(name: string): string {
  const isBare = /^[A-Za-z_]\w*$/.test(name) && !RESERVED.has(name.toUpperCase());
  return isBare ? name : `\`${name.replaceAll("`", "``")}\``;
}

/** Text as an expression has it. */
export function quoteText(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}
