// The names that a pipeline's columns get in Spark, which reads a dot as the way into a struct, and ignores case.
import { groupBy } from "../base/collections.ts";
import { Problem } from "../base/problem.ts";
import { joinWords, quote } from "../base/words.ts";
import { namesColumn } from "../pipeline/inner-stage.ts";
import type { Values } from "../pipeline/params.ts";
import { columnsNamed } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";

const MISREAD = /[.`]/g;

export class ColumnNames {
  private readonly inSpark = new Map<string, string>();
  /** In lower case. */
  private readonly taken: Set<string>;

  /** `given` tells what the rows that reach Spark call a column. */
  constructor(
    stages: readonly Stage[],
    readonly given: (name: string) => string,
  ) {
    const names = [...new Set(stages.flatMap((stage) => columnsNamed(stage, namesColumn)))];
    const twins = groupBy(names, (name) => given(name).toLowerCase()).find(({ length }) => length > 1);
    if (twins)
      throw new Problem(
        `Spark takes the columns ${joinWords(twins.map(quote))} for one.`,
        "Rename one of them, and fit the model again.",
      );
    this.taken = new Set(names.map((name) => given(name).toLowerCase()));
    for (const name of names) {
      const plain = given(name).replace(MISREAD, "_");
      this.inSpark.set(name, plain === given(name) ? plain : this.fresh(plain));
    }
  }

  /** A name from `fresh` stays as it is. */
  of(name: string): string {
    return this.inSpark.get(name) ?? name;
  }

  /** A name that no column of the pipeline has. */
  fresh(base: string): string {
    let name = base;
    for (let number = 2; this.taken.has(name.toLowerCase()) || this.inSpark.has(name); number++)
      name = `${base}${number}`;
    this.taken.add(name.toLowerCase());
    return name;
  }

  /** The columns that Spark could not have taken as they are given. */
  mended(): string[] {
    return [...this.inSpark.keys()].filter((name) => this.of(name) !== this.given(name));
  }

  paramsOf({ definition, params }: Stage): Values {
    const entries = Object.entries(params).map(([param, value]) => {
      if (!value || !namesColumn(definition.params[param])) return [param, value];
      return [
        param,
        Array.isArray(value) ? value.map((name: string) => this.of(name)) : this.of(String(value)),
      ];
    });
    return Object.fromEntries(entries);
  }
}
