// Has Spark 3 and Spark 4 save the models in src/spark/testing/recorded/ again.
import { join } from "node:path";
import { runnerImport } from "vite";
import { pythonWith, ROOT } from "../../scripts/python.ts";

// Through Vite, as the tests load it.
const { module } = await runnerImport<{ record(python: string): Promise<void> }>(
  join(ROOT, "parity/testing/exchanged-models.ts"),
);
await module.record(pythonWith("spark3", ["parity/models/requirements.txt"]));
await module.record(pythonWith("parity", ["parity/requirements.txt"]));
