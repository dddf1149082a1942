import { pythonWith } from "../scripts/python.ts";

/** The Python that `kindling spark setup` would install, but inside the checkout. */
export function sparkPython(): string {
  process.env.KINDLING_TEST_PYTHON ??= pythonWith("spark", ["python/requirements.txt"]);
  return process.env.KINDLING_TEST_PYTHON;
}

/** CI runs a part of the tests. */
export const IS_QUICK = process.env.KINDLING_SPARK_TESTS === "quick";
