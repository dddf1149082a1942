import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../package.json";
import { faultText, toFault } from "../src/base/problem.ts";
import { suggest } from "../src/base/words.ts";
import type { ReadOptions } from "../src/formats/options.ts";
import { TABLE_ENDINGS } from "../src/formats/write-table.ts";
import { convert, MODEL_FORMS } from "./convert.ts";
import { EXIT, WrongCall } from "./exit.ts";
import { exportNotebook } from "./export.ts";
import { inspect } from "./inspect.ts";
import { STARTER_TASKS } from "../src/notebook/starter/starter.ts";
import { writeNew } from "./new.ts";
import { addReadOption } from "./read-options.ts";
import { predict } from "./predict.ts";
import { run } from "./run.ts";
import type { Assignment } from "./running.ts";
import { DEFAULT_PORT, serve, type ServeFlags } from "./serve.ts";
import { confOption, scratchOption, sparkOption } from "./spark/master.ts";
import { setUpSpark } from "./spark/python.ts";
import { printable } from "./terminal.ts";

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

function addAssignment(text: string, earlier: Assignment[] = []): Assignment[] {
  const match = /^([^=]+)=(.+)$/s.exec(text);
  if (!match) throw new InvalidArgumentError("Write it as CELL=FILE.");
  return [...earlier, { cell: match[1], path: match[2] }];
}

const NOTEBOOK_HELP = "a notebook's JSON, or a shared HTML file";
const MODEL_HELP = "Kindling's model file, or a folder that Spark saved, or a zip of one";
const dataOption = new Option(
  "--data <CELL=FILE>",
  "the file for a data or model cell, in place of its own",
).argParser<Assignment[] | undefined>(addAssignment);
const readOption = new Option(
  "--set <OPTION=VALUE>",
  "how to read the data file, as in a data cell's options",
).argParser<ReadOptions | undefined>(addReadOption);
const clusterOption = new Option(
  "--cluster <CELL=PATH>",
  "what Spark reads for a data cell, whose file is then its sample",
).argParser<Assignment[] | undefined>(addAssignment);
const verbatimOption = new Option("--verbatim", "write text that looks like a spreadsheet formula unchanged");

const program: Command = new Command("kindling")
  .description(
    "Machine learning on tables, with Spark MLlib's stages. With no command, serves the app on this machine.",
  )
  .version(version)
  .exitOverride()
  .enablePositionalOptions()
  .showHelpAfterError("Add --help to see how to call it.")
  .option(
    "--port <number>",
    `the port to serve on (default: ${DEFAULT_PORT}, or a free one)`,
    wholeNumber(0, 65_535),
  )
  .addOption(sparkOption("let the app run notebooks on Spark"))
  .addOption(confOption)
  .addOption(scratchOption)
  .allowExcessArguments()
  .hook("preSubcommand", (root, command) => {
    const early = (["spark", "conf", "scratch"] as const).find((flag) => root.opts()[flag] !== undefined);
    if (early) throw new WrongCall(`--${early} must come after "${command.name()}", if that takes it.`);
  })
  .action(async (flags: ServeFlags) => {
    const [verb] = program.args;
    if (verb !== undefined)
      throw new WrongCall(
        `There is no command "${verb}". ${suggest(
          verb,
          program.commands.map((command) => command.name()),
        )}`,
      );
    await serve(flags);
  });

program
  .command("new")
  .description("write a first notebook for a data file")
  .argument("<file>", "the data file")
  .allowExcessArguments(false)
  .option(
    "--predict <column>",
    "the column to predict; without it, recommend from ratings, or else find clusters",
  )
  .addOption(
    new Option("--task <task>", "the kind of model (default: as the values suggest)").choices(STARTER_TASKS),
  )
  .requiredOption("--out <notebook>", "where to write it")
  .addOption(readOption)
  .addHelpText("after", "\nExample:\n  kindling new hour.csv --predict cnt --out bike.json")
  .action(writeNew);

program
  .command("run")
  .description("run every cell of a notebook")
  .argument("<notebook>", NOTEBOOK_HELP)
  .allowExcessArguments(false)
  .addOption(dataOption)
  .option("--out <CELL=FILE>", `write a cell's model, or its table as ${TABLE_ENDINGS}`, addAssignment)
  .addOption(verbatimOption)
  .option(
    "--workers <number>",
    "how many fits run at once (default: one for each core)",
    wholeNumber(1, 1024),
  )
  .option("--json", "print the results as JSON")
  .addOption(sparkOption("run on Spark"))
  .addOption(confOption)
  .addOption(scratchOption)
  .addOption(clusterOption)
  .addHelpText(
    "after",
    `
Examples:
  kindling run bike.json --data bikes=hour.csv --out scored=predictions.csv
  kindling run bike.json --spark yarn --cluster bikes=hdfs:///bikes.csv --conf spark.executor.memory=8g`,
  )
  .action(run);

program
  .command("inspect")
  .description("show how a data file is read")
  .argument("<file>", "the data file, or a folder of part files")
  .allowExcessArguments(false)
  .addOption(readOption)
  .option("--summary", "add each column's count, mean, quartiles, commonest values and more")
  .addOption(
    new Option("--from-slot <number>", "the first slot of a vector to summarise (default: 0)")
      .argParser(wholeNumber(0, 2 ** 31))
      .implies({ summary: true }),
  )
  .option("--json", "print the result as JSON")
  .addHelpText("after", "\nExample:\n  kindling inspect sales.xlsx --set sheet=2024 --set firstRows=1000")
  .action(inspect);

program
  .command("predict")
  .description("score a data file with a saved model")
  .argument("<model>", MODEL_HELP)
  .argument("<data>", "the rows to score; they need no label")
  .allowExcessArguments(false)
  .requiredOption("--out <file>", `where to write the rows and their predictions, as ${TABLE_ENDINGS}`)
  .addOption(readOption)
  .option("--steps", "first repeat the steps that made the training table")
  .addOption(verbatimOption)
  .addHelpText("after", "\nExample:\n  kindling predict bike.model.json next-week.csv --out predictions.csv")
  .action(predict);

program
  .command("convert")
  .description("write a saved model for Spark, or for Kindling")
  .argument("<model>", MODEL_HELP)
  .allowExcessArguments(false)
  .addOption(new Option("--to <form>", "who is to read it").choices(MODEL_FORMS).makeOptionMandatory())
  .requiredOption("--out <path>", "where to write it; for Spark a folder, or a zip if it ends in .zip")
  .addHelpText("after", "\nExample:\n  kindling convert bike.model.json --to spark --out bike-model")
  .action(convert);

program
  .command("export")
  .description("write a notebook as one page that opens anywhere, or as PySpark")
  .argument("<notebook>", NOTEBOOK_HELP)
  .allowExcessArguments(false)
  .addOption(
    new Option("--to <format>", "what to write").choices(["html", "pyspark", "ipynb"]).makeOptionMandatory(),
  )
  .requiredOption("--out <file>", "where to write it")
  .addOption(dataOption)
  .option("--without-data", "leave out the data files, and whatever shows single rows")
  .option("--large-models", "keep fitted models even where they take the file past 3 MB plus its data")
  .addOption(clusterOption)
  .addHelpText(
    "after",
    "\nExamples:\n  kindling export bike.json --to html --out bike.html\n  kindling export bike.json --to pyspark --out bike.py",
  )
  .action(exportNotebook);

program
  .command("spark")
  .description("prepare this machine for running notebooks on Spark")
  .command("setup")
  .description("install the pinned PySpark into a virtual environment of Kindling's own")
  .allowExcessArguments(false)
  .addHelpText("after", "\nExample:\n  kindling spark setup")
  .action(setUpSpark);

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? 0 : EXIT.failure),
);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.wrongCall;
  } else {
    console.error(
      `error: ${printable(error instanceof WrongCall ? error.message : faultText(toFault(error)))}`,
    );
    process.exitCode = error instanceof WrongCall ? EXIT.wrongCall : EXIT.failure;
  }
}
