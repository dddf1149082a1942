// Functions for what Spark has no one call for. A script gets only those that it uses.
import batchTests from "./helpers/batch_tests.py?raw";
import correlations from "./helpers/correlations.py?raw";
import countTests from "./helpers/count_tests.py?raw";
import distributions from "./helpers/distributions.py?raw";
import evaluators from "./helpers/evaluators.py?raw";
import folds from "./helpers/folds.py?raw";
import gapTests from "./helpers/gap_tests.py?raw";
import learners from "./helpers/learners.py?raw";
import ranges from "./helpers/ranges.py?raw";
import recommending from "./helpers/recommending.py?raw";
import samples from "./helpers/samples.py?raw";
import splits from "./helpers/splits.py?raw";
import tables from "./helpers/tables.py?raw";

/** By the name under which the others import it. */
const SOURCES = {
  tables,
  splits,
  folds,
  learners,
  evaluators,
  recommending,
  samples,
  ranges,
  distributions,
  countTests,
  gapTests,
  batchTests,
  correlations,
};

export interface Helper {
  source: string;
  imports: { module: string; name: string }[];
  /** The other helpers that it calls. */
  needs: string[];
}

const DEFINITION = /^(?:def|class) (\w+)/;

function helpersIn(file: string): [string, Helper][] {
  const [head, ...blocks] = file.trim().split(/\r?\n\r?\n\r?\n(?=def |class )/);
  const all = [...head.matchAll(/^from (\S+) import (.+)$/gm)].flatMap(([, module, names]) =>
    names.split(", ").map((name) => ({ module, name: name.trim() })),
  );
  const imports = all.filter(({ module }) => !(module in SOURCES));
  const borrowed = all.filter(({ module }) => module in SOURCES).map(({ name }) => name);
  const defined = blocks.map((block) => DEFINITION.exec(block)?.[1] ?? "");
  return blocks.map((source, place) => {
    const words = new Set(source.replace(/""".*?"""|#[^\n]*/gs, "").match(/(?<!\.)\b\w+/g));
    const helper = {
      source,
      imports: imports.filter(({ name }) => words.has(name.replace(/.* as /, ""))),
      needs: [...defined, ...borrowed].filter((name) => name !== defined[place] && words.has(name)),
    };
    return [defined[place], helper];
  });
}

/** By name. A file has only imports of the form `from … import …`, and then functions and classes. */
export const HELPERS: ReadonlyMap<string, Helper> = new Map(Object.values(SOURCES).flatMap(helpersIn));
