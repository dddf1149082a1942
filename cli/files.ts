import {
  closeSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { sum } from "../src/base/collections.ts";
import { arisenIn, Problem } from "../src/base/problem.ts";
import type { DataFile } from "../src/formats/source.ts";

const CAUSES = new Map([
  ["ENOENT", "there is no such file or folder"],
  ["ENOTDIR", "there is no such folder"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EISDIR", "it is a folder"],
  ["ENOSPC", "the disk is full"],
]);

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES.get(code) ?? message;
}

/** Named by their paths from the folder, with forward slashes on every system. */
function membersOf(folder: string, prefix = ""): DataFile[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return membersOf(path, `${prefix}${entry.name}/`);
    return statSync(path, { throwIfNoEntry: false })?.isFile()
      ? [{ ...openFile(path), name: prefix + entry.name }]
      : [];
  });
}

/** Also a folder, which has `members`. */
export function openFile(path: string, advice = "Check the path."): DataFile {
  let size: number;
  let members: DataFile[] | undefined;
  try {
    const status = statSync(path);
    members = status.isDirectory() ? membersOf(path) : undefined;
    size = members ? sum(members.map((member) => member.size)) : status.size;
  } catch (error) {
    throw new Problem(`${path}: It cannot be read: ${causeOf(error)}.`, advice);
  }

  function readInto(bytes: Uint8Array, start: number): void {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, "r");
      for (let done = 0; done < bytes.length;) {
        const count = readSync(descriptor, bytes, done, bytes.length - done, start + done);
        if (count === 0) throw new Error("it became shorter while it was read");
        done += count;
      }
    } catch (error) {
      throw new Problem(`It cannot be read: ${causeOf(error)}.`, advice);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }

  async function readRange(start: number, end: number): Promise<ArrayBuffer> {
    const bytes = new Uint8Array(Math.max(0, Math.min(end, size) - start));
    readInto(bytes, start);
    return bytes.buffer;
  }
  return {
    name: path,
    size,
    members,
    readInto,
    slice: (start, end) => ({ arrayBuffer: () => readRange(start, end) }),
  };
}

/** Writes beside the target and then renames, so that a failure half-way leaves an older file whole. */
export async function writeWhole<T>(
  path: string,
  produce: (write: (piece: string | Uint8Array) => void) => Promise<T>,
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
    if (error instanceof Problem) throw arisenIn(path, error);
    throw new Problem(`${path}: It cannot be written: ${causeOf(error)}.`, "Try another path.");
  }
}
