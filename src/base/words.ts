import { closest, distance } from "fastest-levenshtein";

const LONGEST_QUOTE = 60;

/** A whole number with thousands marks. `Intl` would cost a fresh process 20 ms to load. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Four significant digits, though never fewer than the whole part has. */
export function formatNumber(value: number): string {
  if (!Number.isFinite(value) || value === 0) return String(value);
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e15) return value.toExponential(3).replace(/\.?0+e/, "e");
  if (size >= 999.95) return formatCount(Math.round(value));
  return Number.isInteger(value) ? String(value) : value.toPrecision(4);
}

/** Far out in a tail, no distribution is right about the digits. */
export function formatPValue(p: number): string {
  if (Number.isNaN(p)) return "–";
  return p < 1e-16 ? "< 1e-16" : formatNumber(p);
}

/** To a whole percent, or to two digits below 10%. */
export function percent(share: number): string {
  return `${share >= 0.1 && share < 0.995 ? Math.round(100 * share) : Number((100 * share).toPrecision(share < 0.1 ? 2 : 3))}%`;
}

export function formatDuration(ms: number): string {
  if (ms < 1) return "<1 ms";
  if (ms < 999.5) return `${Math.round(ms)} ms`;
  if (ms < 9950) return `${Number((ms / 1000).toFixed(1))} s`;
  if (ms < 120_000) return `${Math.round(ms / 1000)} s`;
  return `${Math.round(ms / 60_000)} min`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function shorten(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

/** A person's own name or value, as it stands in a message. */
export function quote(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(shorten(value, LONGEST_QUOTE));
  return shorten(JSON.stringify(value) ?? "nothing", LONGEST_QUOTE);
}

/** Where a fault arose, to follow the word "cell". */
export function cellAndStage(cell: string, { stage }: { stage?: string }): string {
  return stage === undefined ? quote(cell) : `${quote(cell)}, stage ${quote(stage)}`;
}

export function joinWords(words: readonly string[], last: "and" | "or" = "and", most = 8): string {
  if (words.length > most) return `${words.slice(0, most).join(", ")} ${last} ${words.length - most} more`;
  if (words.length < 2) return words.join("");
  return `${words.slice(0, -1).join(", ")} ${last} ${words.at(-1)}`;
}

/** The known name that `name` is probably a slip for. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const lowered = known.map((each) => each.toLowerCase());
  const match = closest(name.toLowerCase(), lowered);
  const isNear = distance(name.toLowerCase(), match) <= Math.max(1, Math.round(name.length / 3));
  return isNear ? known[lowered.indexOf(match)] : undefined;
}

/** Advice for a name that is not among the known ones. */
export function suggest(name: string, known: readonly string[], most = 8): string {
  const nearest = nearestName(name, known);
  if (nearest !== undefined) return `Did you mean ${quote(nearest)}?`;
  return `Use ${joinWords(known.map(quote), "or", most)}.`;
}

/** `base`, or else `base2`, `base3` and so on. */
export function freeName(base: string, taken: Iterable<string>): string {
  const used = new Set(taken);
  let name = base;
  for (let number = 2; used.has(name); number++) name = `${base}${number}`;
  return name;
}

export function fileStem(fileName: string): string {
  return fileName.replace(/(.)\.[^.]*$/, "$1");
}

/** `hour.csv`, or else `hour2.csv` and so on. */
export function freeFileName(fileName: string, taken: readonly string[]): string {
  const stem = fileStem(fileName);
  return taken.includes(fileName)
    ? freeName(stem, taken.map(fileStem)) + fileName.slice(stem.length)
    : fileName;
}

export function formatBytes(bytes: number): string {
  return bytes < 999_500 ? `${Math.max(1, Math.round(bytes / 1000))} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** Without the noise that binary fractions leave, so that 70% is written 0.7 and 0.3. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}
