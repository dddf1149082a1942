// Columns of which the label is a sum, a difference, a product or a ratio.
import { rowsWhere } from "../base/collections.ts";
import { formatNumber } from "../base/words.ts";
import { meanOf } from "../stats/mean-error.ts";

/** Of the label's variance. What is left may be rounding, but not the noise of a real prediction. */
const UNEXPLAINED = 1e-4;
/** More columns count as a formula only where each is simply added or taken away. */
const MOST_WEIGHTED = 3;
const MOST_ADDED = 6;
const MOST_TRIED = 12;
const MOST_MISSING = 0.1;
const SPARE_ROWS = 20;

export interface NumberList {
  name: string;
  values: Float64Array;
}

export interface Formula {
  columns: string[];
  text: string;
}

function scatterOf(lists: Float64Array[]): number[][] {
  const centred = lists.map((values) => {
    const mean = meanOf(values);
    return values.map((value) => value - mean);
  });
  const scatter = centred.map(() => Array<number>(lists.length).fill(0));
  for (const [first, left] of centred.entries()) {
    for (let second = 0; second <= first; second++) {
      const right = centred[second];
      let total = 0;
      for (let row = 0; row < left.length; row++) total += left[row] * right[row];
      scatter[first][second] = scatter[second][first] = total;
    }
  }
  return scatter;
}

/** Goodnight's sweep: it takes a column into the regression, or out again. */
function sweep(matrix: number[][], pivot: number): void {
  const divisor = matrix[pivot][pivot];
  matrix[pivot] = matrix[pivot].map((value) => value / divisor);
  for (const [index, line] of matrix.entries()) {
    if (index === pivot) continue;
    const factor = line[pivot];
    for (const place of line.keys()) line[place] -= factor * matrix[pivot][place];
    line[pivot] = -factor / divisor;
  }
  matrix[pivot][pivot] = 1 / divisor;
}

/** The few lists that add up to the last one, each with its weight. */
function exactTerms(lists: Float64Array[]): [place: number, weight: number][] {
  const matrix = scatterOf(lists);
  const label = lists.length - 1;
  const spreads = matrix.map((line, place) => line[place]);
  const allowed = UNEXPLAINED * spreads[label];
  const effect = (place: number): number => matrix[place][label] ** 2 / matrix[place][place];
  const taken = new Set<number>();
  while (matrix[label][label] > allowed) {
    const open = [...Array(label).keys()].filter(
      (place) => !taken.has(place) && matrix[place][place] > 1e-10 * spreads[place],
    );
    if (open.length === 0 || taken.size === MOST_TRIED) return [];
    const best = open.reduce((leader, place) => (effect(place) > effect(leader) ? place : leader));
    sweep(matrix, best);
    taken.add(best);
  }
  for (const place of [...taken].toSorted((left, right) => effect(left) - effect(right))) {
    if (matrix[label][label] + effect(place) > allowed) continue;
    sweep(matrix, place);
    taken.delete(place);
  }
  return [...taken].toSorted((left, right) => left - right).map((place) => [place, matrix[place][label]]);
}

function isUnit(weight: number): boolean {
  return Math.abs(Math.abs(weight) - 1) < 0.01;
}

function termText(name: string, weight: number, isProduct: boolean): string {
  const size = formatNumber(Math.abs(weight));
  if (isProduct) return `${weight > 0 ? "×" : "÷"} ${isUnit(weight) ? name : `${name} ^ ${size}`}`;
  return `${weight > 0 ? "+" : "−"} ${isUnit(weight) ? name : `${size} × ${name}`}`;
}

function formulaAmong(label: Float64Array, all: NumberList[], isProduct: boolean): Formula | undefined {
  const scaled = (values: Float64Array): Float64Array => (isProduct ? values.map(Math.log) : values);
  const isMostlyThere = ({ values }: NumberList): boolean =>
    values.filter(Number.isFinite).length >= (1 - MOST_MISSING) * values.length;
  const lists = all.map(({ name, values }) => ({ name, values: scaled(values) })).filter(isMostlyThere);
  const columns = [...lists.map(({ values }) => values), scaled(label)];
  const rows = rowsWhere(label.length, (row) => columns.every((values) => Number.isFinite(values[row])));
  if (rows.length < SPARE_ROWS + Math.min(MOST_TRIED, lists.length)) return undefined;

  const terms = exactTerms(columns.map((values) => Float64Array.from(rows, (row) => values[row])));
  const most = terms.every(([, weight]) => isUnit(weight)) ? MOST_ADDED : MOST_WEIGHTED;
  if (terms.length === 0 || terms.length > most) return undefined;
  const ordered = terms.toSorted((left, right) => Math.sign(right[1]) - Math.sign(left[1]));
  const text = ordered.map(([place, weight]) => termText(lists[place].name, weight, isProduct)).join(" ");
  return {
    columns: terms.map(([place]) => lists[place].name),
    text: text.replace(/^[+×] /, "").replace(/^÷/, "1 ÷"),
  };
}

export function findFormula(label: Float64Array, lists: NumberList[]): Formula | undefined {
  return formulaAmong(label, lists, false) ?? formulaAmong(label, lists, true);
}
