// A running Spark, as the engine sees it: it takes Python statements, and answers in JSON.
import { assign, call, statement, type Code } from "../pyspark/code.ts";
import type { Program } from "../pyspark/program.ts";

export interface Exchange {
  /** Statements, which share their variables with all before them. */
  code: string;
  /** An expression, whose value is the answer. */
  answer?: string;
  signal: AbortSignal;
  /** Gets what the code passes to `emit`. */
  onEvent?(event: unknown): void;
  /** Gets how far the tasks of Spark's current jobs are, from 0 to 1. */
  onTasks?(share: number): void;
}

/** The Python process that holds the SparkSession. It takes one exchange at a time. */
export interface Driver {
  /** As it is shown to people. */
  master: string;
  /** Says where the log is, which is then kept. */
  readonly logAdvice: string;
  /** Throws a problem with Spark's cause, or `Stopped`. `isAccident` marks a fault of the cluster and not of the cell. */
  send(exchange: Exchange): Promise<unknown>;
  /** Puts a file, or the files of a folder, where the cluster can read them, and gives their path. */
  lend(content: Blob | Map<string, Uint8Array>, signal: AbortSignal): Promise<string>;
  /** A new path that the cluster can write to, and that is removed at the end. */
  scratchPath(): string;
  /** A path of the person's, as Spark must be given it. */
  resolve(path: string): string;
  /** What has happened to the cluster since the last call, such as a lost executor. */
  takeNotes(): string[];
}

/** One cell's use of the driver. */
export class Session {
  /** The variables that it has made, which are deleted with its result. */
  readonly variables: string[] = [];

  constructor(
    readonly driver: Driver,
    readonly program: Program,
    readonly signal: AbortSignal,
    private readonly onTasks?: Exchange["onTasks"],
  ) {}

  /** A call of a function of `python/kindling_spark/`. */
  library(module: string, name: string, ...items: Code[]): Code {
    // No variable begins with an underscore.
    return call(`${this.program.use("kindling_spark", `${module} as _${module}`)}.${name}`, ...items);
  }

  /** A new variable, which lives as long as the cell's result. */
  variable(...words: string[]): string {
    const name = this.program.variable(...words);
    this.variables.push(name);
    return name;
  }

  async run(...statements: string[]): Promise<void> {
    await this.send(statements);
  }

  /** Gives a new variable that holds the value. */
  async define(name: string, value: Code): Promise<string> {
    const variable = this.variable(name);
    await this.run(assign(variable, value));
    return variable;
  }

  /** The value of an expression. Rows come as lists, vectors as `Vector`, and booleans, dates and times as numbers. */
  ask<T>(question: Code, onEvent?: (event: never) => void): Promise<T> {
    return this.send([], {
      answer: statement(question),
      onEvent: onEvent as Exchange["onEvent"],
    }) as Promise<T>;
  }

  private send(statements: string[], more?: Pick<Exchange, "answer" | "onEvent">): Promise<unknown> {
    const { program, signal, onTasks } = this;
    const code = [program.importLines(), ...program.helperSources(), ...statements].join("\n");
    return this.driver.send({ code, signal, onTasks, ...more });
  }
}
