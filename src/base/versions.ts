// The one path by which anything that was stored reaches today's shape.
import { isRecord } from "./collections.ts";
import { Problem } from "./problem.ts";
import { quote } from "./words.ts";

type Stored = Record<string, unknown>;

export interface Format {
  /** As in "This is not a Kindling notebook". */
  name: string;
  /** The field that holds the version. */
  key: string;
  /** The first leads from version 1 to 2, and so on. Only ever append, and add a fixture of the new version. */
  migrations: readonly ((older: Stored) => Stored)[];
}

export function currentVersion({ migrations }: Format): number {
  return migrations.length + 1;
}

export function fromNewerVersion(name: string, detail: string): Problem {
  return new Problem(
    `This ${name} is from a newer Kindling${detail}.`,
    "Update Kindling to open it. It has been left untouched.",
  );
}

/** Brings a stored value up to the current version, without changing the original. */
export function upgrade(format: Format, value: unknown): Stored {
  const { name, key, migrations } = format;
  if (!isRecord(value) || !(key in value))
    throw new Problem(`This is not a Kindling ${name}.`, `One begins with {"${key}": 1.`);
  const version = value[key];
  const current = currentVersion(format);
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    throw new Problem(`${key} is ${quote(version)}, which is no version.`, `Make it ${current}.`);
  }
  if (version > current)
    throw fromNewerVersion(name, `: it has format ${version}, and this one reads up to ${current}`);
  return {
    ...migrations.slice(version - 1).reduce((older, migrate) => migrate(older), value),
    [key]: current,
  };
}
