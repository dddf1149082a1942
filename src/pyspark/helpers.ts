// Functions for what Spark has no one call for. A script gets only those that it uses.
import evaluators from "./helpers/evaluators.py?raw";
import folds from "./helpers/folds.py?raw";
import learners from "./helpers/learners.py?raw";
import splits from "./helpers/splits.py?raw";
import tables from "./helpers/tables.py?raw";

const SOURCES = [tables, splits, folds, learners, evaluators];

export interface Helper {
  source: string;
  imports: { module: string; name: string }[];
  /** The other helpers of its file that it calls. */
  needs: string[];
}

const DEFINITION = /^(?:def|class) (\w+)/;

function helpersIn(file: string): [string, Helper][] {
  const [head, ...blocks] = file.trim().split(/\r?\n\r?\n\r?\n(?=def |class )/);
  const imports = [...head.matchAll(/^from (\S+) import (.+)$/gm)].flatMap(([, module, names]) =>
    names.split(", ").map((name) => ({ module, name: name.trim() })),
  );
  const defined = blocks.map((block) => DEFINITION.exec(block)?.[1] ?? "");
  return blocks.map((source, place) => {
    const words = new Set(source.replace(/""".*?"""|#[^\n]*/gs, "").match(/(?<!\.)\b\w+/g));
    const helper = {
      source,
      imports: imports.filter(({ name }) => words.has(name.replace(/.* as /, ""))),
      needs: defined.filter((name) => name !== defined[place] && words.has(name)),
    };
    return [defined[place], helper];
  });
}

/** By name. A file has only imports of the form `from … import …`, and then functions and classes. */
export const HELPERS: ReadonlyMap<string, Helper> = new Map(SOURCES.flatMap(helpersIn));
