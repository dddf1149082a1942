// The files of a folder that Spark can load.
import { javaDouble } from "../base/java-double.ts";
import type { Records } from "../formats/parquet/write-records.ts";

/** The release whose layout is followed. */
const SPARK_VERSION = "4.3.0";

/** A number that is written with a point, since Spark refuses `0` where it expects `0.0`. */
export class Double {
  constructor(readonly value: number) {}
}

export interface FolderContent {
  /** The keys of its metadata, beside those that every folder has. */
  metadata?: Record<string, unknown>;
  /** By the name of the folder that holds each. */
  tables?: Record<string, Records>;
  folders?: Record<string, Folder>;
}

export interface Folder extends FolderContent {
  className: string;
  uid: string;
  paramMap: Record<string, unknown>;
  defaultParamMap?: Record<string, unknown>;
}

function jsonOf(value: unknown): string {
  if (value instanceof Double) {
    const text = javaDouble(value.value);
    return Number.isFinite(value.value) ? text : `"${text.replace("Infinity", "Inf")}"`;
  }
  if (Array.isArray(value)) return `[${value.map(jsonOf).join(",")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, each]) => each !== undefined);
  return `{${entries.map(([key, each]) => `${JSON.stringify(key)}:${jsonOf(each)}`).join(",")}}`;
}

/** It tells no time, so that the same model always makes the same files. */
export function metadataText({ className, uid, paramMap, defaultParamMap = {}, metadata }: Folder): string {
  const common = { class: className, timestamp: 0, sparkVersion: SPARK_VERSION, uid };
  return jsonOf({ ...common, paramMap, defaultParamMap, ...metadata });
}

export async function filesOf(folder: Folder, path = ""): Promise<[path: string, bytes: Uint8Array][]> {
  const files: [string, Uint8Array][] = [
    [`${path}metadata/part-00000`, new TextEncoder().encode(`${metadataText(folder)}\n`)],
  ];
  for (const [name, records] of Object.entries(folder.tables ?? {})) {
    const { writeRecords } = await import("../formats/parquet/write-records.ts");
    files.push([`${path}${name}/part-00000.snappy.parquet`, await writeRecords(records)]);
  }
  for (const [name, inner] of Object.entries(folder.folders ?? {}))
    files.push(...(await filesOf(inner, `${path}${name}/`)));
  return files;
}

/** The name of a stage's folder in that of its pipeline. */
export function stageFolderName(index: number, count: number, uid: string): string {
  return `stages/${String(index).padStart(String(count).length, "0")}_${uid}`;
}
