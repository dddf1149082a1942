const USUAL = ["NA", "N/A", "n/a", "null", "NULL", "None", "NaN", "nan", "?", "-", "."];
const SPREADSHEET_ERRORS = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

/** Words that stand for no value, matched as bytes. */
export class Markers {
  private readonly encoded: Uint8Array[];

  constructor(readonly words: readonly string[]) {
    this.encoded = words.map((word) => new TextEncoder().encode(word));
  }

  has(bytes: Uint8Array, start: number, end: number): boolean {
    for (const word of this.encoded) {
      if (word.length === end - start && word.every((byte, index) => byte === bytes[start + index]))
        return true;
    }
    return false;
  }
}

/** These count among numbers, dates and yes or no. Among words, NA is a word. */
export const USUAL_MARKERS = new Markers([...USUAL, ...SPREADSHEET_ERRORS]);
