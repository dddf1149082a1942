import { defineConfig } from "vitest/config";

const SHARED = "**/*.shared.test.ts";

export default defineConfig({
  test: {
    testTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["{app,cli,parity,scripts,src,workers}/**/*.test.ts"],
          exclude: [SHARED],
        },
      },
      { extends: true, test: { name: "shared", include: [`{cli,src}/${SHARED}`] } },
      {
        extends: true,
        test: {
          name: "spark",
          include: ["spark-tests/**/*.test.ts"],
          testTimeout: 900_000,
          hookTimeout: 900_000,
          maxWorkers: 1,
          // A JVM that lives for a minute or two gains nothing from its slower compiler.
          env: { JAVA_TOOL_OPTIONS: "-XX:TieredStopAtLevel=1" },
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
