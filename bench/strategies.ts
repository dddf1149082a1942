// How near each search strategy comes to a whole grid's best score, and for how much of its work.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { COMMAND } from "../scripts/serve-app.ts";
import { runCommand } from "./command.ts";
import { median } from "./median.ts";

const TABLES = [
  { name: "Bike", file: "bike/hour.csv", label: "cnt" },
  { name: "Census", file: "adult/adult.data", label: "_c14" },
  { name: "Saratoga", file: "saratoga/SaratogaHouses.csv", label: "price" },
];
const GRID = {
  "trees.maxDepth": [2, 3, 5, 7],
  "trees.stepSize": [0.03, 0.1, 0.2, 0.4],
  "trees.minInstancesPerNode": [1, 5, 20, 80],
  "trees.subsamplingRate": [0.5, 0.75, 1],
};
const TREES = 100;
const DRAWS = 30;
const STRATEGIES = [
  { strategy: "halving" },
  { strategy: "bayesian", maxCandidates: DRAWS },
  { strategy: "random", maxCandidates: DRAWS },
];

interface Outcome {
  score: number;
  fits: number;
  ms: number;
}

interface Searched extends Omit<Outcome, "score"> {
  metric: string;
  candidates: { mean: number | null }[];
}

/** The starter notebook's boosted trees, under the given search. */
function searchWith(starter: string, scratch: string, fields: object): Outcome {
  const notebook = JSON.parse(readFileSync(starter, "utf8"));
  const cellNamed = (wanted: string): number =>
    notebook.cells.findIndex(({ name }: { name: string }) => name === wanted);
  const fit = notebook.cells[cellNamed("model")];
  notebook.cells[cellNamed("trees")].stages.at(-1).params.maxIter = TREES;
  fit.search = { ...fit.search, rivals: undefined, grid: GRID, ...fields };
  const path = join(scratch, "search.json");
  writeFileSync(path, JSON.stringify(notebook));
  const { metric, candidates, fits, ms } = runCommand(path).model as unknown as Searched;
  const means = candidates.flatMap(({ mean }) => mean ?? []);
  return { score: metric === "rmse" ? Math.min(...means) : Math.max(...means), fits, ms };
}

function percent(share: number, digits = 0): string {
  return `${(100 * share).toFixed(digits)}%`;
}

const { values } = parseArgs({
  options: { data: { type: "string" }, seeds: { type: "string", default: "5" }, table: { type: "string" } },
});
if (!values.data) throw new Error("Name the folder of tables with --data. See docs/performance.md.");
const scratch = mkdtempSync(join(tmpdir(), "kindling-search-"));
const seeds = Array.from({ length: Number(values.seeds) }, (_, index) => index + 1);
console.log(
  "| Table | Strategy | Median gap | Worst gap | Fits | Time |\n| --- | --- | --: | --: | --: | --: |",
);
for (const { name, file, label } of TABLES.filter((table) => (values.table ?? table.name) === table.name)) {
  const starter = join(scratch, "starter.json");
  execFileSync(
    process.execPath,
    [COMMAND, "new", resolve(values.data, file), "--predict", label, "--out", starter],
    { stdio: "ignore" },
  );
  const grid = searchWith(starter, scratch, {});
  console.log(
    `| ${name} | grid | best ${grid.score.toPrecision(5)} | | ${grid.fits} | ${(grid.ms / 1000).toFixed(1)} s |`,
  );
  for (const fields of STRATEGIES) {
    const runs = seeds.map((strategySeed) => searchWith(starter, scratch, { ...fields, strategySeed }));
    const gaps = runs.map(({ score }) => Math.abs(score / grid.score - 1));
    const shares = (["fits", "ms"] as const).map((key) =>
      percent(median(runs.map((run) => run[key])) / grid[key]),
    );
    console.log(
      `| | ${[fields.strategy, percent(median(gaps), 2), percent(Math.max(...gaps), 2), ...shares].join(" | ")} |`,
    );
  }
}
rmSync(scratch, { recursive: true });
