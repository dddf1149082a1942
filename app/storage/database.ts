// The browser's storage. It knows records, and nothing of what is inside a snapshot.
import { openDB, type DBSchema, type IDBPDatabase } from "idb";
import { Problem } from "../../src/base/problem.ts";
import { fromNewerVersion } from "../../src/base/versions.ts";

export interface NotebookRecord {
  id: string;
  /** Goes up with each saved edit. A tab may write only on top of the revision that it last saw. */
  revision: number;
  /** The tab that wrote it. */
  writer: string;
  updatedAt: number;
  deletedAt?: number;
  /** Stands for the shared notebook that this began as a copy of. */
  origin?: string;
  title: string;
  files: { name: string; id: string }[];
  /** Without its runs, which are larger, change less often, and have a store of their own. */
  snapshot: Record<string, unknown>;
}

interface Stores extends DBSchema {
  notebooks: { key: string; value: NotebookRecord };
  runs: { key: string; value: { cell: string }[] };
  /** By the hash of their content. */
  files: { key: string; value: Blob };
}

export type Database = IDBPDatabase<Stores>;

/** The first makes version 1 of the database. Only ever append. */
const UPGRADES: ((database: Database) => void)[] = [
  (database) => {
    database.createObjectStore("notebooks", { keyPath: "id" });
    database.createObjectStore("runs");
    database.createObjectStore("files");
  },
];

let connection: Promise<Database> | undefined;

function disconnect(): void {
  void connection?.then(
    (database) => database.close(),
    () => {},
  );
  connection = undefined;
}

async function connect(): Promise<Database> {
  return openDB<Stores>("kindling", UPGRADES.length, {
    upgrade: (database, oldVersion) => UPGRADES.slice(oldVersion).forEach((step) => step(database)),
    // A newer Kindling in another tab is waiting to upgrade.
    blocking: disconnect,
    terminated: disconnect,
  });
}

function explain(error: unknown): unknown {
  if (error instanceof Problem) return error;
  const name = error instanceof Error ? error.name : "";
  if (name === "VersionError") return fromNewerVersion("browser's storage", "");
  if (name === "QuotaExceededError")
    return new Problem("This browser's storage is full.", "Delete old notebooks for good on the start page.");
  return new Problem(
    "This browser does not let Kindling store anything here.",
    "That may be a private window, or a setting.",
  );
}

/** Any failure comes out as a problem that says what is wrong with the storage. */
export async function withDatabase<T>(work: (database: Database) => Promise<T>): Promise<T> {
  try {
    return await work(await (connection ??= connect()));
  } catch (error) {
    disconnect();
    throw explain(error);
  }
}

export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join("");
}
