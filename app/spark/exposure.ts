// What a run on Spark would read and send, and whether the person has agreed to it.
import { sameJson } from "../../src/base/collections.ts";
import { clusterPathOf, type PlanRequest } from "../../src/cluster/bridge-protocol.ts";
import { fileNamesIn } from "../../src/notebook/links.ts";
import type { Sources } from "../state/store.ts";
import type { Exposure } from "./spark-store.ts";

type Open = Pick<Sources, "notebook" | "files">;

export interface SentFile {
  name: string;
  id: string;
  file: File;
}

export function filesToSend({ notebook, files }: Open): SentFile[] {
  return [...new Set(fileNamesIn(notebook.cells))].flatMap((name) => {
    const { id = "", file } = files.get(name) ?? {};
    return file ? [{ name, id, file }] : [];
  });
}

export function planRequest({ notebook }: Open, sent: SentFile[]): PlanRequest {
  return { notebook, files: sent.map(({ name, id }) => ({ name, id })) };
}

export function exposureOf(open: Open): Exposure {
  const paths = new Set(open.notebook.cells.flatMap((cell) => clusterPathOf(cell) ?? []));
  return { paths: [...paths].toSorted(), fileIds: filesToSend(open).map(({ id }) => id) };
}

export function isConfirmed({ paths, fileIds }: Exposure, confirmed: Exposure | undefined): boolean {
  return (
    confirmed !== undefined &&
    sameJson(paths, confirmed.paths) &&
    fileIds.every((id) => confirmed.fileIds.includes(id))
  );
}
