// One HTML file with the app, a notebook, its results and its data.
import { gunzip, gzip, sha256 } from "../base/bytes.ts";
import { sum } from "../base/collections.ts";
import { parseJson, revive } from "../base/json.ts";
import { Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { isModelAlone } from "../cells/model-formats.ts";
import { findCellType } from "../cells/registry.ts";
import { LARGEST_FILE_BYTES } from "../formats/limits.ts";
import type { Notebook } from "./document.ts";
import { fileNameOf } from "./links.ts";
import { APP_BLOCK, blockBytes, PLAIN, WIDE, writePage, type Block, type Spelling } from "./page-markup.ts";
import { readSnapshot, withoutModel, withoutRows, writeSnapshotAsText, type Snapshot } from "./snapshot.ts";

/** A page is at most this much larger than its gzipped files, unless it is asked to keep large models. */
export const ALLOWANCE_BYTES = 3e6;
const MARKUP_BYTES = 20_000;
const LARGEST_SNAPSHOT_BYTES = 2 ** 29 - 2 ** 20;
/** A browser holds no longer text, and so could not open the page. */
const LARGEST_PACKED_BYTES = 1e9;

const SNAPSHOT_BLOCK = "kindling-notebook";

export interface Shared {
  snapshot: Snapshot;
  /** By the files' names. */
  contents: Map<string, File>;
}

export interface PageRequest {
  snapshot: Snapshot;
  contents: ReadonlyMap<string, Blob>;
  includesData: boolean;
  keepsLargeModels: boolean;
  /** The app's script, gzipped and spelled as a page holds it. */
  app: string;
}

export interface SharedPage {
  html: Blob;
  /** In bytes. */
  sizes: Record<"app" | "notebook" | "data", number>;
  /** The fit cells whose models were left out for their size, and what those would add. */
  leftOut: { cells: string[]; bytes: number };
}

/** The files that hold rows, as opposed to models. */
export function dataFileNames({ cells }: Notebook): string[] {
  const readers = cells.filter(({ type }) => findCellType(type)?.reads === "rows");
  return [...new Set(readers.flatMap((cell) => fileNameOf(cell) || []))];
}

async function packFiles({
  snapshot,
  contents,
  includesData,
}: PageRequest): Promise<Record<"data" | "models", Block[]>> {
  const withRows = dataFileNames(snapshot.notebook);
  const packed = { data: [] as Block[], models: [] as Block[] };
  for (const [index, { name }] of snapshot.files.entries()) {
    const file = contents.get(name);
    const holdsRows = withRows.includes(name);
    // What a model cell holds may be a table that was put there by mistake.
    if (!file || (!includesData && (holdsRows || !(await isModelAlone(new File([file], name)))))) continue;
    const bytes = file.size <= LARGEST_FILE_BYTES ? await gzip(file) : undefined;
    if (!bytes || bytes.length > LARGEST_PACKED_BYTES)
      throw new Problem(`${quote(name)} is too large for a web page to hold.`, "Leave out the data.");
    packed[holdsRows ? "data" : "models"].push([`kindling-file-${index}`, bytes]);
  }
  return packed;
}

function sizeOf(blocks: Block[]): number {
  return sum(blocks.map(([, bytes]) => bytes.length));
}

/** Leaves out fitted models, the largest first, until the rest `fits`. */
async function packSnapshot(
  whole: Snapshot,
  fits: (bytes: number) => boolean,
): Promise<{ bytes: Uint8Array; leftOut: SharedPage["leftOut"] }> {
  const fitted = whole.runs.flatMap(({ cell, result }) =>
    result?.model ? [{ cell, size: result.model.size }] : [],
  );
  let snapshot = whole;
  let bytes = await gzip(await writeSnapshotAsText(snapshot));
  const wholeSize = bytes.length;
  const cells: string[] = [];
  for (const { cell } of fitted.toSorted((left, right) => right.size - left.size)) {
    if (fits(bytes.length)) break;
    cells.push(cell);
    snapshot = withoutModel(snapshot, cell);
    bytes = await gzip(await writeSnapshotAsText(snapshot));
  }
  return { bytes, leftOut: { cells, bytes: Math.max(0, wholeSize - bytes.length) } };
}

export async function writeSharedPage(request: PageRequest): Promise<SharedPage> {
  const { snapshot, includesData, keepsLargeModels } = request;
  const app = blockBytes(request.app);
  const { data, models } = await packFiles(request);
  const fileBytes = sizeOf(data) + sizeOf(models);
  const fits = ({ cost }: Spelling, snapshotBytes: number): boolean =>
    MARKUP_BYTES + cost * (app.length + snapshotBytes + fileBytes) <= ALLOWANCE_BYTES + fileBytes;

  const { bytes, leftOut } = await packSnapshot(
    includesData ? snapshot : withoutRows(snapshot),
    (size) => keepsLargeModels || fits(WIDE, size),
  );
  // More tools can read the plain spelling, so it is used while there is room.
  const spelling = fits(PLAIN, bytes.length) ? PLAIN : WIDE;
  const blocks: Block[] = [[SNAPSHOT_BLOCK, bytes], ...data, ...models, [APP_BLOCK, app]];
  const { cost } = spelling;
  return {
    html: await writePage(snapshot.notebook.title, blocks, spelling),
    sizes: {
      app: cost * app.length,
      notebook: cost * (bytes.length + sizeOf(models)),
      data: cost * sizeOf(data),
    },
    leftOut,
  };
}

export async function readSharedPage(blockText: (id: string) => string | undefined): Promise<Shared> {
  const packed = blockText(SNAPSHOT_BLOCK);
  if (packed === undefined)
    throw new Problem("This web page holds no Kindling notebook.", "If it shows a table, save that as CSV.");
  const json = await gunzip(blockBytes(packed), LARGEST_SNAPSHOT_BYTES);
  const snapshot = readSnapshot(revive(parseJson(await json.text())));

  const contents = new Map<string, File>();
  for (const [index, { name, id, size }] of snapshot.files.entries()) {
    const text = blockText(`kindling-file-${index}`);
    if (text === undefined) continue;
    const file = new File([await gunzip(blockBytes(text), Math.min(size, LARGEST_FILE_BYTES))], name);
    // Files are stored by their ids, so a false one could stand in for a file of the reader's own.
    if ((await sha256(await file.arrayBuffer())) !== id)
      throw new Problem(`The file ${quote(name)} in it has been altered.`, "Ask for it to be sent again.");
    contents.set(name, file);
  }
  return { snapshot, contents };
}
