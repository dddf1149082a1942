// The models that `npm run parity:models` had real releases of Spark save.
import { readdirSync, readFileSync } from "node:fs";
import { unzipSync } from "fflate";

const FOLDER = new URL("recorded/", import.meta.url);

export const RECORDINGS = readdirSync(FOLDER).map((name) => name.replace(/\.zip$/, ""));

/** `files` are the model's, by their paths from its own folder. */
export function recording(name) {
  const archive = readFileSync(new URL(`${name}.zip`, FOLDER));
  const { "predictions.json": predictions, ...saved } = unzipSync(archive);
  const files = new Map(Object.entries(saved).map(([path, bytes]) => [path.replace("model/", ""), bytes]));
  return { archive, files, predictions: JSON.parse(new TextDecoder().decode(predictions)) };
}
