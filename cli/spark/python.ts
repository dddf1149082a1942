// The Python and the Java that Spark runs on, and `kindling spark setup`.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Problem } from "../../src/base/problem.ts";
import { quote } from "../../src/base/words.ts";

const IS_WINDOWS = process.platform === "win32";
const OLDEST_JAVA = 17;
/** The pinned PySpark needs this. */
const OLDEST_PYTHON = [3, 11];

export const SETUP_ADVICE =
  "Run `kindling spark setup`, or set KINDLING_PYTHON to a Python that has PySpark.";

/** The bundle is in `dist/cli/`, and this source in `cli/spark/`. */
export const PYTHON_FOLDER = fileURLToPath(new URL(/* @vite-ignore */ "../../python/", import.meta.url));

function ownEnvironment(): { folder: string; python: string } {
  const folder = resolve(process.env.KINDLING_HOME || join(homedir(), ".kindling"), "spark");
  return { folder, python: join(folder, ...(IS_WINDOWS ? ["Scripts", "python.exe"] : ["bin", "python"])) };
}

/** The whole path of the Python that a command starts. Undefined where it starts none. */
function locate(command: string): string | undefined {
  const { status, stdout } = spawnSync(command, ["-c", "import sys; print(sys.executable)"], {
    encoding: "utf8",
  });
  return (status === 0 && stdout.trim()) || undefined;
}

/** `preferred` is tried after KINDLING_PYTHON, and before PATH. */
function findPython(preferred: string[]): string {
  const named = process.env.KINDLING_PYTHON;
  for (const command of named ? [named] : [...preferred, "python3", "python"]) {
    const found = locate(command);
    if (found) return found;
  }
  if (named)
    throw new Problem(`KINDLING_PYTHON is ${quote(named)}, which is no Python.`, "Correct it, or unset it.");
  throw new Problem(
    "There is no Python on PATH, so there is no PySpark.",
    `Install Python ${OLDEST_PYTHON.join(".")} or later, and run \`kindling spark setup\`.`,
  );
}

export function sparkPython(): string {
  return findPython([ownEnvironment().python]);
}

/** Spark takes the one in JAVA_HOME, or else the one on PATH. */
export function requireJava(): void {
  const { JAVA_HOME: home } = process.env;
  const { stderr, error } = spawnSync(home ? join(home, "bin", "java") : "java", ["-version"], {
    encoding: "utf8",
  });
  const version = error ? undefined : /version "(?:1\.)?(\d+)/.exec(stderr)?.[1];
  if (Number(version) >= OLDEST_JAVA) return;
  const absence = `there is no Java ${home ? `in JAVA_HOME, ${quote(home)}` : "on PATH"}`;
  throw new Problem(
    `Spark needs Java ${OLDEST_JAVA} or later, but ${version ? `this is Java ${version}` : absence}.`,
    "Install one, or set JAVA_HOME to it.",
  );
}

function runs(command: string, ...words: string[]): boolean {
  return spawnSync(command, words, { stdio: ["ignore", process.stderr, process.stderr] }).status === 0;
}

export function setUpSpark(): void {
  const { folder, python } = ownEnvironment();
  const isNew = !existsSync(python);
  if (isNew) {
    const system = findPython([]);
    if (!runs(system, "-c", `import sys; sys.exit(sys.version_info < (${OLDEST_PYTHON.join(", ")}))`))
      throw new Problem(
        `PySpark needs Python ${OLDEST_PYTHON.join(".")} or later, and ${system} is older.`,
        "Set KINDLING_PYTHON to a newer one.",
      );
  }
  console.error(`Installing PySpark into ${folder}. It takes about 1 GB.`);
  const isInstalled =
    (!isNew || runs(findPython([]), "-m", "venv", folder)) &&
    runs(
      python,
      "-m",
      "pip",
      "install",
      "--quiet",
      "--disable-pip-version-check",
      "-r",
      join(PYTHON_FOLDER, "requirements.txt"),
    );
  if (!isInstalled) {
    // A half-made one would be taken in place of the Python on PATH.
    if (isNew) rmSync(folder, { recursive: true, force: true });
    throw new Problem(
      "PySpark was not installed.",
      "The lines above say why. Check the network, and that Python has its venv module.",
    );
  }
  console.log(`PySpark is installed in ${folder}.`);
  if (process.env.KINDLING_PYTHON) console.error("note: Unset KINDLING_PYTHON to use it.");
  requireJava();
}
