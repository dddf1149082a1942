// What every stage must do. A new stage is tested here by being in the registry: its params are those that a new card gets.
import { describe, expect, test } from "vitest";
import { Pace } from "../base/pace.ts";
import { parseModel, serializeModel } from "../cells/model-file.ts";
import { paramsOf } from "../notebook/lineage.ts";
import { addStage, stagesOf } from "../notebook/pipeline-edits.ts";
import { accepts } from "../pipeline/check-params.ts";
import { learns, schemaAfterAll } from "../pipeline/pipeline.ts";
import { selectColumns, takeRows } from "../table/table.ts";
import { faultOf, fit, transform } from "../testing/running.ts";
import { contentsOf, rentals, tableOf } from "../testing/tables.ts";
import { resolveStage, STAGES } from "./registry.ts";

const columns = rentals(150);
const whole = tableOf({
  ...columns,
  town: columns.sky.map((sky) => `town ${sky}`),
  text: columns.hour.map((hour, row) => `The ride at ${hour} was ${row % 3 ? "good" : "not good"}`),
});
const table = {
  ...whole,
  schema: whole.schema.map((field) => ({ ...field, hasMissing: field.name === "rain" || undefined })),
};
const NO_ROWS = takeRows(table, new Uint32Array());
const outline = (schema) =>
  schema.map(({ name, type, slots }) => ({ name, type, slots: slots?.map((slot) => slot.name) }));

/** The stages that make what a stage reads. */
function sourcesOf({ params }) {
  const { accepts: types, prefers } =
    params.inputCol ?? params.featuresCol ?? params.inputCols ?? params.userCol;
  if (types[0] === "vector") return ["VectorAssembler"];
  if (types[0] === "array") return ["Tokenizer"];
  return prefers?.({ name: "index", type: "double", source: "town" }) ? ["StringIndexer"] : [];
}

function pipelineEndingIn(definition) {
  let cells = [{ name: "stages", type: "pipeline", stages: [] }];
  for (const name of [...sourcesOf(definition), definition.name]) {
    cells = addStage(cells, { name: "stages", schema: table.schema }, name).cells;
  }
  const specs = stagesOf(cells, "stages");
  // Topics are made of counts, and no count is negative.
  if (definition.name === "LDA")
    return [...withParams([specs[0]], { inputCols: ["hour", "open", "rain"] }), specs[1]];
  if (definition.family !== "Classification") return specs;
  const [assembler, classifier] = specs;
  return [
    ...withParams([assembler], { inputCols: ["hour", "warmth", "rain"] }),
    ...withParams([classifier], { labelCol: "open" }),
  ];
}

function withParams(specs, params) {
  return specs.with(specs.length - 1, { ...specs.at(-1), params: { ...specs.at(-1).params, ...params } });
}

async function outputOf(specs, rows = table) {
  return transform(await fit(specs, table), rows);
}

test("stage names are unique", () => {
  expect(new Set(STAGES.map(({ name }) => name)).size).toBe(STAGES.length);
});

describe.each(STAGES.map((definition) => [definition.name, definition]))("%s", (_, definition) => {
  const specs = pipelineEndingIn(definition);
  const params = paramsOf(specs.at(-1));
  const stage = resolveStage(specs.at(-1));

  test("has words for itself and for each param, and suggests only values that it accepts", () => {
    for (const { help } of [definition, ...Object.values(definition.params)])
      expect(help).toMatch(/^[A-Z].*\.$/);
    for (const [name, param] of Object.entries(definition.params)) {
      const offered = [param.default, param.starter, ...(param.worthTrying ?? [])].filter(
        (value) => value !== undefined,
      );
      expect({ name, refused: offered.filter((value) => !accepts(param, value)) }).toEqual({
        name,
        refused: [],
      });
    }
  });

  test("gives the schema that it promised, with and without its optional columns", async () => {
    const optional = params.filter(([, param]) => param.kind === "output" && param.default === "");
    for (const variant of [
      specs,
      withParams(specs, Object.fromEntries(optional.map(([name]) => [name, name]))),
    ]) {
      const promised = schemaAfterAll(variant.map(resolveStage), table.schema);
      const output = await outputOf(variant);
      expect(outline(output.schema)).toMatchObject(JSON.parse(JSON.stringify(outline(promised))));
      expect(output.columns).toHaveLength(promised.length);
    }
    for (const [name, param] of optional) {
      expect((await outputOf(withParams(specs, { [name]: name }))).schema.at(-1).type).toBe(param.gives);
    }
  });

  test("leaves its input unchanged, and shares its columns", async () => {
    const before = structuredClone(table);
    const output = await outputOf(specs);
    expect(table).toEqual(before);
    expect(output.columns[0]).toBe(table.columns[0]);
  });

  test("repeats its result, also after its model has crossed a thread or been through a file", async () => {
    const stages = await fit(specs, table);
    const copied = stages.map((fitted) => ({ ...fitted, model: structuredClone(fitted.model) }));
    const reloaded = parseModel(serializeModel({ stages, search: null, inputs: [], steps: [] })).stages;
    const expected = contentsOf(await outputOf(specs));
    expect(contentsOf(await transform(copied, table))).toEqual(expected);
    expect(contentsOf(await transform(reloaded, table))).toEqual(expected);
    expect(reloaded.at(-1).model).toEqual(stages.at(-1).model);
  });

  test.runIf(learns(stage))("tells its model from anything else", () => {
    expect([null, {}, [], "model"].filter((value) => definition.isModel(value, stage.params))).toEqual([]);
  });

  test("gives a row the same answer in a view as in the whole table", async () => {
    const rows = Uint32Array.of(140, 3, 3, 77);
    expect(contentsOf(await outputOf(specs, takeRows(table, rows)))).toEqual(
      contentsOf(takeRows(await outputOf(specs), rows)),
    );
    expect((await outputOf(specs, NO_ROWS)).rowCount).toBe(0);
  });

  test("refuses a param that it lacks, and a wrong value of each that it has, by name", async () => {
    for (const name of ["noSuchParam", ...Object.keys(definition.params)]) {
      const fault = await faultOf(() => fit(withParams(specs, { [name]: { wrong: true } }), table));
      expect(fault).toMatchObject({ stage: stage.id, param: name, message: expect.stringContaining(name) });
    }
  });

  test("names a column that is absent before any row is touched", async () => {
    for (const [name, param] of params.filter(([, each]) => "accepts" in each)) {
      const broken = withParams(specs, { [name]: param.kind === "columns" ? ["nowhere"] : "nowhere" });
      const fault = await faultOf(() => schemaAfterAll(broken.map(resolveStage), table.schema));
      expect(fault).toMatchObject({
        stage: stage.id,
        param: name,
        message: expect.stringContaining('"nowhere"'),
      });
    }
  });

  test.runIf(learns(stage))("says so when it has no rows to learn from", async () => {
    expect((await faultOf(() => fit(specs, NO_ROWS))).message).toContain("no rows to learn from");
  });

  test.runIf(learns(stage))("shows what it learned, as plain data", async () => {
    const { model } = (await fit(specs, table)).at(-1);
    const views = definition.show(model, stage.params, { page: 0, node: 0 });
    expect(views.length).toBeGreaterThan(0);
    expect(JSON.parse(JSON.stringify(views))).toEqual(views);
  });

  test.runIf(definition.params.labelCol)("predicts rows that have no label", async () => {
    const names = table.schema.map(({ name }) => name).filter((name) => name !== stage.params.labelCol);
    const unlabelled = selectColumns(table, names);
    const promised = schemaAfterAll(specs.map(resolveStage), unlabelled.schema, "predicting");
    expect((await outputOf(specs, unlabelled)).schema).toHaveLength(promised.length);
  });

  test.runIf(definition.training)(
    "prepares its data from the params that it declares, and no others",
    async () => {
      const read = new Set();
      const watched = new Proxy(stage.params, {
        get(target, name) {
          read.add(name);
          return target[name];
        },
      });
      await definition.training.prepare(watched, await outputOf(specs.slice(0, -1)), new Pace());
      expect([...read].toSorted()).toEqual(definition.training.preparedFrom.toSorted());
    },
  );

  test.runIf(definition.training?.rounds)(
    "holds a shorter run as the beginning of a longer one",
    async () => {
      const { param, first } = definition.training.rounds;
      const modelOf = async (rounds) =>
        (await fit(withParams(specs, { [param]: rounds }), table)).at(-1).model;
      expect(first(await modelOf(7), 3)).toEqual(await modelOf(3));
    },
  );
});
