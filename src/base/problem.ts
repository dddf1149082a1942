/** An edit that mends a fault, offered as a button. A fix with no `stage` means the stage at fault. */
export type Fix =
  /** With `ofClass`, it means the last stage of that class in the pipeline behind the cell. */
  | { kind: "param"; label: string; stage?: string; ofClass?: string; param: string; value: unknown }
  /** Adds a stage before the one at fault, with `params` if given, and then `sets` params of the one at fault. */
  | {
      kind: "stage";
      label: string;
      insert: string;
      params?: Record<string, unknown>;
      sets?: Record<string, unknown>;
    }
  | { kind: "class"; label: string; name: string }
  /** With `onFit`, the field is that of the fit cell behind this one. */
  | { kind: "field"; label: string; path: string[]; value: unknown; onFit?: true }
  /** Takes columns out of the pipelines of the fit behind the cell. */
  | { kind: "leaveOut"; label: string; columns: string[] }
  /** Adds a table step to the rows that the fit learns from, or ahead of their split, and `sets` params of its learners. */
  | {
      kind: "step";
      label: string;
      step: Record<string, unknown>;
      isBeforeSplit?: true;
      sets?: Record<string, unknown>;
    }
  /** Makes the predict cell behind the cell read rows that the fit does not. */
  | { kind: "holdOut"; label: string }
  /** Adds a cell below, which looks at the model and the rows of the predict cell behind this one. */
  | { kind: "look"; label: string; type: "explain" | "chart"; fields: Record<string, unknown> };

/** What went wrong and what to try, as plain data that can cross threads. */
export interface Fault {
  message: string;
  advice: string;
  /** Set where nothing failed, but a result deserves doubt: the name of the check that spoke. Public. */
  check?: string;
  /** Set where the same work may well succeed next time, as when a worker dies. */
  isAccident?: true;
  /** The id of the stage at fault, and its param, so that a form can mark the field. */
  stage?: string;
  param?: string;
  /** The index of the table step at fault. */
  step?: number;
  /** The characters of an expression that are at fault. The end is exclusive. */
  span?: [start: number, end: number];
  fixes?: Fix[];
}

/** An error that a person can mend. Any other error is a bug of ours. */
export class Problem extends Error {
  readonly fault: Fault;

  constructor(message: string, advice: string, details: Partial<Fault> = {}) {
    super(`${message} ${advice}`);
    this.fault = { ...details, message, advice };
  }

  static from(fault: Fault): Problem {
    return new Problem(fault.message, fault.advice, fault);
  }
}

/** Thrown out of work that was told to stop. */
export class Stopped extends Error {}

const OUT_OF_MEMORY = /allocation failed|invalid (typed )?array (buffer )?length|out of memory|memory\.grow/i;

export function toFault(error: unknown): Fault {
  if (error instanceof Problem) return error.fault;
  const cause = error instanceof Error ? error.message : String(error);
  if (OUT_OF_MEMORY.test(cause)) {
    return { message: "There is not enough memory for this.", advice: "Try fewer rows or fewer columns." };
  }
  return {
    message: `Kindling met an error of its own: ${cause}.`,
    advice: "Run it again. If it comes back, please report it with the notebook.",
  };
}

/** Returns the error with more said about where it arose. Errors other than problems pass unchanged. */
export function amend(error: unknown, change: (fault: Fault) => Partial<Fault>): unknown {
  return error instanceof Problem ? Problem.from({ ...error.fault, ...change(error.fault) }) : error;
}

/** Returns the error with the file, or other place, that it arose in put first. */
export function arisenIn(place: string, error: unknown): unknown {
  return amend(error, ({ message }) => ({ message: `${place}: ${message}` }));
}

export type Attempt<T> = { value: T; fault?: undefined } | { value?: undefined; fault: Fault };

export function attempt<T>(work: () => T): Attempt<T> {
  try {
    return { value: work() };
  } catch (error) {
    return { fault: toFault(error) };
  }
}

export function faultText(fault: Fault): string {
  return `${fault.message} ${fault.advice}`;
}
