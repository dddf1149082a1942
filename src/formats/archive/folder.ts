import { Zip, ZipPassThrough, zipSync } from "fflate";
import { Problem } from "../../base/problem.ts";
import { LARGEST_FILE_BYTES } from "../limits.ts";
import { sourceOf, type DataFile } from "../source.ts";
import { isClutter } from "./members.ts";

/** One date for all, so that the same files give the same bytes, and results stay current. */
const MODIFIED = new Date(2000, 0, 1);

/** The files lie at the top of the archive, so that a file manager unpacks it to one folder of its own name. */
export function zipOf(files: Map<string, Uint8Array>): Uint8Array<ArrayBuffer> {
  return zipSync(Object.fromEntries(files), { level: 1, mtime: MODIFIED }) as Uint8Array<ArrayBuffer>;
}

/** A folder as one file, which can be stored and shared like any other: a zip archive that compresses nothing. */
export async function packFolder(name: string, members: readonly DataFile[]): Promise<File> {
  const wanted = members.filter((member) => !isClutter(member.name) || member.name.includes("_delta_log/"));
  if (wanted.reduce((total, { size }) => total + size, 0) > LARGEST_FILE_BYTES)
    throw new Problem(
      `${name}: The folder holds more than 2 GB, the most that Kindling reads whole.`,
      "Choose some of its files, as a sample.",
    );
  const pieces: Blob[] = [];
  const zip = new Zip((_, piece) => pieces.push(new Blob([piece as Uint8Array<ArrayBuffer>])));
  for (const member of wanted.toSorted((left, right) => (left.name < right.name ? -1 : 1))) {
    const entry = Object.assign(new ZipPassThrough(member.name), { mtime: MODIFIED });
    zip.add(entry);
    for await (const { bytes } of sourceOf(member).chunks()) entry.push(bytes);
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  return new File(pieces, name);
}
