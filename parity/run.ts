// Asks PySpark the questions in testing/questions.ts, and records its answers in answers/.
// `npm run parity -- GBTRegressor search` asks only those topics.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { runnerImport } from "vite";
import { pythonWith, ROOT } from "../scripts/python.ts";

// Through Vite, as the tests load it: the stages import their WebAssembly in Vite's way.
const { module } = await runnerImport<{ questionnaire(topics: string[]): string }>(
  join(ROOT, "parity/testing/questions.ts"),
);
const input = module.questionnaire(process.argv.slice(2));
const python = pythonWith("parity", ["parity/requirements.txt"]);
execFileSync(python, [join(ROOT, "parity/ask_spark.py"), join(ROOT, "parity/answers")], {
  input,
  stdio: ["pipe", "inherit", "inherit"],
});
