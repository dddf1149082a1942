// Holds imports to one direction. The linter finds cycles.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { parseSync } from "oxc-parser";
import { CHECKED_FOLDERS, fileFault, libraryFault } from "./import-rules.ts";

function sourceFiles(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => posix.join(folder, name.replaceAll("\\", "/")))
    .filter((file) => /\.tsx?$/.test(file) && !/\.test\.|\/testing\/|\.config\./.test(file));
}

function importsOf(file: string): string[] {
  const text = readFileSync(file, "utf8");
  const { staticImports, staticExports, dynamicImports } = parseSync(file, text).module;
  return [
    ...staticImports.map(({ moduleRequest }) => moduleRequest.value),
    ...staticExports.flatMap(({ entries }) =>
      entries.flatMap(({ moduleRequest }) => moduleRequest?.value ?? []),
    ),
    ...dynamicImports.map(({ moduleRequest }) => text.slice(moduleRequest.start + 1, moduleRequest.end - 1)),
  ];
}

const files = CHECKED_FOLDERS.flatMap(sourceFiles);
for (const file of files) {
  for (const specifier of importsOf(file)) {
    const isOurs = specifier.startsWith(".");
    const fault = isOurs
      ? fileFault(file, posix.join(posix.dirname(file), specifier))
      : libraryFault(file, specifier);
    if (fault === null) continue;
    console.error(`${file} imports ${specifier}, but ${fault}.`);
    process.exitCode = 1;
  }
}
console.log(`Checked the imports of ${files.length} files.`);
