import { MOST_OFFERED_IDS, recommendResult, unknownId, type RecommendCell } from "../../cells/recommend.ts";
import type { ListScores } from "../../cells/evaluate-lists.ts";
import { listingCode } from "../../pyspark/cells/recommend.ts";
import { call, chain, literal, type Code } from "../../pyspark/code.ts";
import type { Id } from "../../stages/recommendation/ids.ts";
import type { CellRunner } from "../cell-runner.ts";
import { keepFrame } from "../frames.ts";

export const runRecommend: CellRunner<RecommendCell> = async (cell, { session, program, frame, fitted }) => {
  const variable = session.variable("lists");
  const { definition, narrowing, table, schema } = listingCode(program, cell, {
    variable,
    model: fitted("model"),
    rowsOf: (field) => frame(field).variable,
  });
  await session.run(definition);
  const owners = `${variable}.with_ids(${variable}.known["owner"], "owner")`;
  async function firstIds(most: number): Promise<Id[]> {
    const first = chain(owners, call("orderBy", '"owner"'), call("take", literal(most)));
    return (await session.ask<[number, Id][]>(first)).map(([, id]) => id);
  }
  if (cell.only !== undefined) {
    const isWanted: Code = [
      program.sql("col", '"owner_id"'),
      '.cast("string") == ',
      literal(String(cell.only)),
    ];
    if (await session.ask<number>(chain(owners, call("filter", isWanted), call("isEmpty"))))
      throw unknownId(schema[0].name, cell.only, await firstIds(3));
  }
  await session.run(...narrowing);
  // Held in a variable, so that its cache goes with the result.
  await session.define("picks", `${variable}.picks`);
  const main = await keepFrame(session, table, { schema, steps: [] });
  const scores =
    cell.heldOut === undefined ? undefined : await session.ask<ListScores>(`${variable}.scores()`);
  return { outputs: { main }, ...recommendResult(main.rowCount, scores, () => firstIds(MOST_OFFERED_IDS)) };
};
