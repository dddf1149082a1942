import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Installs the requirements into a virtual environment of the project's own, and returns its Python. */
export function pythonWith(name: string, requirementFiles: string[]): string {
  const folder = join(ROOT, ".venvs", name);
  const isWindows = process.platform === "win32";
  const python = isWindows ? join(folder, "Scripts", "python.exe") : join(folder, "bin", "python");
  if (!existsSync(python)) {
    const system = process.env.KINDLING_PYTHON ?? (isWindows ? "python" : "python3");
    execFileSync(system, ["-m", "venv", folder], { stdio: "inherit" });
  }
  const requirements = requirementFiles.flatMap((file) => ["-r", join(ROOT, file)]);
  execFileSync(python, ["-m", "pip", "install", "--quiet", ...requirements], { stdio: "inherit" });
  return python;
}
