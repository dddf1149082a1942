// Unpacks gzip, and the members of a zip archive, piece by piece.
import { Gunzip, Inflate } from "fflate";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { LARGEST_FILE_BYTES, LARGEST_UNPACKED_BYTES, tooLarge } from "../limits.ts";
import { readSlice, sourceOf, type Chunk, type DataFile, type Source } from "../source.ts";

/** Deflate packs at most a thousand to one, so a piece unpacks to at most 64 MB. */
const PIECE_BYTES = 2 ** 16;
/** From here on, a file that is bound to pass the limit is refused without waiting for it to. */
const FORECAST_FROM_BYTES = 2 ** 27;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++)
    remainder = remainder & 1 ? 0xedb88320 ^ (remainder >>> 1) : remainder >>> 1;
  return remainder;
});

/** fflate does not check it, and a flipped bit often unpacks to other numbers with no complaint. */
export function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function damagedArchive(): Problem {
  return new Problem("The archive is damaged or cut short.", "Download it, or pack it, again.");
}

export function unpacksTooLarge(gigabytes: number): Problem {
  return tooLarge(`It unpacks to more than ${gigabytes} GB, the most that Kindling reads whole.`);
}

export interface Unpacking {
  pace: Pace;
  /** Whether only the first rows are wanted, so that the size of the rest does not matter. */
  isSampled: boolean;
}

interface Packed {
  name: string;
  file: DataFile;
  inflater(): Gunzip | Inflate;
  /** What the checksum of the whole must be, once it is all unpacked. */
  checksum(): Promise<number | undefined>;
}

async function* inflated(
  { file, inflater, checksum }: Packed,
  { pace, isSampled }: Unpacking,
): AsyncIterable<Chunk> {
  const stream = inflater();
  const pieces: Uint8Array[] = [];
  stream.ondata = (piece: Uint8Array) => pieces.push(piece);
  let [size, crc] = [0, 0];
  for await (const { bytes, share } of sourceOf(file, PIECE_BYTES).chunks()) {
    await pace.checkpoint();
    try {
      stream.push(bytes, share === 1);
    } catch {
      throw damagedArchive();
    }
    for (const piece of pieces.splice(0)) {
      size += piece.length;
      const expected = size > FORECAST_FROM_BYTES && !isSampled ? size / Math.min(1, 2 * share) : size;
      if (expected > LARGEST_UNPACKED_BYTES) throw unpacksTooLarge(4);
      crc = crc32(piece, crc);
      yield { bytes: piece, share };
    }
  }
  if (((await checksum()) ?? crc) !== crc) throw damagedArchive();
}

function inflatedSource(packed: Packed, unpacking: Unpacking): Source {
  return {
    name: packed.name,
    chunks: () => inflated(packed, unpacking),
    async seekable() {
      const pieces: Blob[] = [];
      let size = 0;
      for await (const { bytes } of inflated(packed, unpacking)) {
        size += bytes.length;
        if (size > LARGEST_FILE_BYTES)
          throw new Problem(
            "It unpacks to more than 2 GB, the most for this format in an archive.",
            "Unpack it first.",
          );
        pieces.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
      }
      return new File(pieces, packed.name);
    },
  };
}

export function gunzipped(file: DataFile, unpacking: Unpacking): Source {
  let hasSeveralMembers = false;
  const packed: Packed = {
    name: file.name.replace(/\.gz(ip)?$/i, ""),
    file,
    inflater: () => Object.assign(new Gunzip(), { onmember: () => (hasSeveralMembers = true) }),
    async checksum() {
      // Each member has its own, and only the last is at a known place.
      if (hasSeveralMembers) return undefined;
      if (file.size < 18) throw damagedArchive();
      return new DataView((await readSlice(file, file.size - 8, file.size)).buffer).getUint32(0, true);
    },
  };
  return inflatedSource(packed, unpacking);
}

export function storedMember(file: DataFile, expected: number): Source {
  const source = sourceOf(file);
  async function* chunks(): AsyncIterable<Chunk> {
    let crc = 0;
    for await (const chunk of source.chunks()) {
      crc = crc32(chunk.bytes, crc);
      yield chunk;
    }
    if (crc !== expected) throw damagedArchive();
  }
  return { ...source, chunks };
}

export function inflatedMember(file: DataFile, crc: number, unpacking: Unpacking): Source {
  return inflatedSource(
    { name: file.name, file, inflater: () => new Inflate(), checksum: async () => crc },
    unpacking,
  );
}
