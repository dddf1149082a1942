import { quote } from "../../base/words.ts";
import type { DataCell } from "../../cells/data.ts";
import type { DataFile } from "../../formats/source.ts";
import type { Table } from "../../table/table.ts";
import { defineWriter } from "../cell-writer.ts";
import { judgeFile } from "../native-reading.ts";
import { clusterReading, PARQUET, parquetCopy, readingStatements } from "../reading.ts";

export const dataWriter = defineWriter<DataCell>({
  async write({ name, options = {}, cluster }, writing) {
    const { program, pace } = writing;
    const table = writing.ownTable as Table;
    const sample = { file: writing.file as DataFile, options, table };
    const variable = program.variable(name);
    const target = { variable, schema: table.schema };
    const tables = { main: { variable } };
    if (cluster) {
      const how = await clusterReading(cluster, sample, pace);
      const path = writing.path({ kind: "cluster", path: cluster });
      return { tables, statements: readingStatements(program, how, { ...target, path, mayBeNested: true }) };
    }

    const verdict = await judgeFile(sample, pace);
    if (!("obstacle" in verdict))
      return {
        tables,
        statements: readingStatements(program, verdict, { ...target, path: writing.path({ kind: "own" }) }),
      };
    const why = `Spark cannot read ${quote(sample.file.name.replace(/.*[/\\]/, ""))} as Kindling does, since ${verdict.obstacle}.`;
    const path = writing.path({
      kind: "companion",
      ending: "parquet",
      why,
      make: () => parquetCopy(table, pace),
    });
    return { tables, statements: readingStatements(program, PARQUET, { ...target, path }) };
  },
});
