// JSON as people save it, and JSON that also holds typed arrays and numbers that are not finite.
import { damaged, fromBase64, toBase64 } from "./bytes.ts";
import { isRecord } from "./collections.ts";
import { Problem } from "./problem.ts";

const ARRAYS = { $f64: Float64Array, $i32: Int32Array };

/** UTF-8, or UTF-16 with its mark. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Problem("The file is not UTF-8 text.", "If it is one of Kindling's, save it again as UTF-8.");
  }
}

export function parseJson(text: string): unknown {
  if (text.trim() === "") throw new Problem("It is empty.", "Check that it was saved or downloaded whole.");
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line =
      position === undefined ? "" : ` on line ${text.slice(0, Number(position)).split("\n").length}`;
    const cause = (error as Error).message
      .replace(/( in JSON)? at position.*| is not valid JSON/s, "")
      .replace(/\s+/g, " ");
    throw new Problem(
      `This is not valid JSON${line}: ${cause}.`,
      "Look for a missing or extra comma, quote or bracket.",
    );
  }
}

/** A typed array becomes `{"$f64": its little-endian bytes in base64}`, and NaN `{"$number": "NaN"}`. */
export function stringifyExactly(value: unknown): string {
  return JSON.stringify(value, (_key, each: unknown) => {
    if (typeof each === "number") return Number.isFinite(each) ? each : { $number: String(each) };
    if (!ArrayBuffer.isView(each)) return each;
    const [tag] = Object.entries(ARRAYS).find(([, type]) => each instanceof type) ?? [];
    if (!tag) throw new TypeError(`${each.constructor.name} cannot be stored`);
    return { [tag]: toBase64(new Uint8Array(each.buffer, each.byteOffset, each.byteLength)) };
  });
}

/** Undoes `stringifyExactly` on parsed JSON. */
export function revive(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(revive);
  if (!isRecord(value)) return value;
  if (typeof value.$number === "string") return Number(value.$number);
  for (const [tag, TypedArray] of Object.entries(ARRAYS)) {
    const text = value[tag];
    if (typeof text !== "string") continue;
    const { buffer } = fromBase64(text);
    if (buffer.byteLength % TypedArray.BYTES_PER_ELEMENT !== 0) throw damaged();
    return new TypedArray(buffer);
  }
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, revive(each)]));
}
