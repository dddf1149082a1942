// Brings any text file to UTF-8, which is all that the readers see.
import type { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";

const CHUNK_BYTES = 4 * 2 ** 20;
const SNIFF_BYTES = 4096;
const FALLBACK = "windows-1252";

const SIGNATURES: [start: string, kind: string][] = [
  ["\x89PNG", "a PNG image"],
  ["\xff\xd8\xff", "a JPEG image"],
  ["GIF89a", "a GIF image"],
  ["%PDF-", "a PDF document"],
  ["PK\x03\x04", "an Excel workbook or a zip archive"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook"],
  ["\x1f\x8b", "a gzip archive"],
  ["PAR1\x15", "a Parquet file"],
  ["ARROW1\0", "an Arrow file"],
];

export interface Decoded {
  bytes: Uint8Array;
  encoding: string;
  notes: string[];
}

export function notDelimitedText(kind: string): Problem {
  return new Problem(
    `This is ${kind}, and Kindling reads only delimited text.`,
    "Save the table as CSV, and try that.",
  );
}

function detectUtf16(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  // With no mark, digits and separators still leave a zero in every other byte.
  const [even, odd] = [0, 1].map(
    (parity) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length,
  );
  if (odd > head.length / 5 && even < odd / 10) return "utf-16le";
  return even > head.length / 5 && odd < even / 10 ? "utf-16be" : undefined;
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new Problem(
      `There is no encoding ${quote(encoding)}.`,
      'Try "utf-8", "windows-1252" or "shift_jis".',
    );
  }
}

/** Returns false if the bytes are not text in that encoding. */
async function decodeChunks(
  bytes: Uint8Array,
  encoding: string,
  pace: Pace,
  take: (text: string) => void,
): Promise<boolean> {
  const decoder = decoderFor(encoding);
  try {
    await pace.inChunks(
      bytes.length,
      (start, end) => take(decoder.decode(bytes.subarray(start, end), { stream: true })),
      CHUNK_BYTES,
    );
    decoder.decode();
    return true;
  } catch (error) {
    if (error instanceof TypeError) return false;
    throw error;
  }
}

async function recode(bytes: Uint8Array, encoding: string, pace: Pace): Promise<Uint8Array | null> {
  if (decoderFor(encoding).encoding === "utf-8") {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return (await decodeChunks(bytes, encoding, pace, () => {})) ? bytes.subarray(hasMark ? 3 : 0) : null;
  }
  const pieces: string[] = [];
  if (!(await decodeChunks(bytes, encoding, pace, (text) => pieces.push(text)))) return null;
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

/** Text in an old code page almost never forms UTF-8 letters by chance. If most do, it is UTF-8 with some damage. */
function mendUtf8(source: Uint8Array): Decoded | null {
  const sample = new TextDecoder().decode(source.subarray(0, CHUNK_BYTES));
  const damaged = sample.match(/\ufffd/g)?.length ?? 0;
  const beyondAscii = sample.match(/\P{ASCII}/gu)?.length ?? 0;
  if (beyondAscii <= 4 * damaged) return null;
  const bytes = new TextEncoder().encode(new TextDecoder().decode(source));
  return { bytes, encoding: "utf-8", notes: ["Some bytes are not valid UTF-8, and were read as \ufffd."] };
}

export async function toUtf8(source: Uint8Array, given: string | undefined, pace: Pace): Promise<Decoded> {
  const head = source.subarray(0, SNIFF_BYTES);
  const opening = String.fromCharCode(...head.subarray(0, 8));
  const signature = SIGNATURES.find(([start]) => opening.startsWith(start));
  if (signature) throw notDelimitedText(signature[1]);

  const stated = given ?? detectUtf16(head);
  if (!stated && head.includes(0)) throw notDelimitedText("a binary file");
  const encoding = stated ?? "utf-8";
  const bytes = await recode(source, encoding, pace);
  if (bytes) return { bytes, encoding: decoderFor(encoding).encoding, notes: [] };

  const mended = stated ? null : mendUtf8(source);
  if (mended) return mended;
  const fallback = stated ? null : await recode(source, FALLBACK, pace);
  if (!fallback)
    throw new Problem(
      `The text is not valid ${encoding}.`,
      "Choose another encoding, or save the file as UTF-8.",
    );
  const note = `The file is not UTF-8, so it was read as Western European (${FALLBACK}). If letters look wrong, set its encoding.`;
  return { bytes: fallback, encoding: FALLBACK, notes: [note] };
}
