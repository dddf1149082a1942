import { closeSync, openSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { Problem } from "../src/base/problem.ts";
import type { DataFile } from "../src/formats/read-table.ts";

const CAUSES = new Map([
  ["ENOENT", "there is no such file or folder"],
  ["ENOTDIR", "there is no such folder"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EISDIR", "it is a folder"],
  ["ENOSPC", "the disk is full"],
]);

function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES.get(code) ?? message;
}

export function openFile(path: string, advice = "Check the path."): DataFile {
  let size: number;
  try {
    size = statSync(path).size;
  } catch (error) {
    throw new Problem(`${path}: It cannot be read: ${causeOf(error)}.`, advice);
  }

  async function arrayBuffer(): Promise<ArrayBuffer> {
    try {
      const bytes = await readFile(path);
      // A small Buffer may be a slice of a larger one.
      return bytes.byteLength === bytes.buffer.byteLength ? bytes.buffer : new Uint8Array(bytes).buffer;
    } catch (error) {
      throw new Problem(`It cannot be read: ${causeOf(error)}.`, advice);
    }
  }
  return { name: path, size, arrayBuffer };
}

/** Writes beside the target and then renames, so that a failure half-way leaves an older file whole. */
export async function writeWhole<T>(
  path: string,
  produce: (write: (piece: string) => void) => Promise<T>,
): Promise<T> {
  const draft = `${path}.${process.pid}.part`;
  let descriptor: number | undefined;
  try {
    const opened = openSync(draft, "w");
    descriptor = opened;
    const result = await produce((piece) => writeFileSync(opened, piece)).finally(() => closeSync(opened));
    renameSync(draft, path);
    return result;
  } catch (error) {
    if (descriptor !== undefined) rmSync(draft, { force: true });
    throw new Problem(`${path}: It cannot be written: ${causeOf(error)}.`, "Try another path.");
  }
}
