import { createReadStream } from "node:fs";
import { access, constants, stat } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { Command } from "commander";
import { parseJson } from "../common/json.js";
import { Problem } from "../common/problem.js";
import { COUNT_DATES, describeSex, MEASURES, SEXES } from "../demography/core/index.js";
import { sum } from "../numerics/arrays.js";
import { createImport, type ImportRequest, type UploadedFile } from "../services/imports/create.js";
import { Receiver } from "../services/imports/receive.js";
import { type ChangeReport, type ImportReport, reportOf } from "../services/imports/report.js";
import { asAdmin, valueOrRefusal } from "./as-admin.js";
import { choice } from "./choice.js";
import { upload } from "./import-upload.js";
import { print, warn } from "./output.js";

type Flags = Omit<UploadedFile, "name"> & Omit<ImportRequest, "files"> & { readonly server?: string };

/** Smaller imports are over before a report of progress could be read. */
const LARGE_BYTES = 1_000_000;
const list = (text: string): string[] => text.split(",");

export function importCommand(): Command {
  return new Command("import")
    .description("store data files, all of them or none")
    .argument(
      "<files...>",
      "text, PC-Axis, JSON-stat, xlsx, xls, ods, gzip or zip files, as their publishers give them",
    )
    .option("--server <url>", "send them to this running server, with the key in GRAUNT_KEY")
    .option("--dry-run", "report what would change, and store nothing")
    .option("--population <code>", "store one population under this code")
    .option("--only <codes>", "take only these of the files' populations, separated by commas", list)
    .option("--source <credit>", "whom to credit for the figures")
    .optionsGroup("Where the files do not say:")
    .addOption(choice("--measure <measure>", "what they count", MEASURES))
    .addOption(choice("--count-date <day>", "the day of their population counts", COUNT_DATES))
    .option("--census-date <date>", "the day of their census count, as 2000-10-22")
    .addOption(choice("--sex <sex>", "their sex", SEXES))
    .option("--year <year>", "their year", Number)
    .option("--cause <cause>", 'the cause of death that they are of, or "all"')
    .option("--probabilities", "their figures are probabilities of dying (qx)")
    .addOption(choice("--last-age <kind>", "whether a highest age without + holds everyone older", ["OPEN", "CLOSED"]))
    .addOption(choice("--absent-rows <meaning>", "what an age without a row of deaths means", ["ZERO", "MISSING"]))
    .addOption(choice("--decimal-mark <mark>", "how to read 1.234", ["POINT", "COMMA"]))
    .option("--rate-per <number>", "the person-years that their rates are per", Number)
    .option("--count-unit <number>", "what a count of 1 stands for", Number)
    .option("--encoding <name>", "the encoding of their text")
    .option("--sheets <names>", "the worksheets to read, separated by commas", list)
    .option("--columns <json>", 'how to read columns: [{"column": "Alder", "role": "AGE"}]', (text) =>
      parseJson(text, "--columns"),
    )
    .addOption(
      choice("--across <what>", "what their other headings, sheets or sections stand for", ["POPULATIONS", "CAUSES"]),
    )
    .option("--modelled", "the figures come from a model, not from registration")
    .action(importFiles);
}

async function importFiles(paths: string[], flags: Flags): Promise<void> {
  const { server, only, population, source, dryRun, ...options } = flags;
  // Loading the schema takes time, which the other commands are spared.
  const { checkImportInput } = await import("../graphql/json-input.js");
  const input = checkImportInput({
    only,
    population,
    source,
    dryRun,
    files: paths.map((path) => ({ name: nameOf(path, paths), ...options })),
  });
  const size = sum(await Promise.all(paths.map(sizeOf)));
  const receiver = new Receiver();
  receiver.expect(size);
  const show = size < LARGE_BYTES ? () => {} : progressLines();
  if (server) {
    const report = await upload(server, input, paths, (sent) =>
      sent < size ? show("sending", sent / size) : show("waiting for the server", 0),
    );
    printReport(report, dryRun);
    return;
  }

  const files: UploadedFile[] = [];
  for (const [i, file] of input.files.entries())
    files.push({ ...file, bytes: await receiver.receive(createReadStream(paths[i])) });
  await asAdmin(async (scope) => {
    const entry = valueOrRefusal(await createImport(scope, { ...input, files }, show));
    printReport(await reportOf(scope, entry), dryRun);
  });
}

/**
 * The name to store for a file. Any reader can see it, so its folders are left out unless two files need them to
 * differ.
 */
function nameOf(path: string, paths: readonly string[]): string {
  const hasNamesake = paths.some((other) => other !== path && basename(other) === basename(path));
  return hasNamesake ? `${basename(dirname(resolve(path)))}/${basename(path)}` : basename(path);
}

/** A line for each stage, and for each tenth of it. */
function progressLines(): (stage: string, share: number) => void {
  let shown = "";
  return (stage, share) => {
    const tenths = Math.floor(10 * share);
    const line = `${stage[0].toUpperCase()}${stage.slice(1)}...${tenths > 0 ? ` ${10 * tenths}%` : ""}`;
    if (line !== shown) warn(line);
    shown = line;
  };
}

function printReport({ id, warnings, changes }: ImportReport, dryRun = false): void {
  for (const { message } of warnings) warn(`Warning: ${message}`);
  for (const change of changes) printChange(change, dryRun);
  if (id !== null) print(`Stored as import ${id}.`);
}

function printChange({ code, revision, cells, lifeExpectancy, staleScenarios }: ChangeReport, dryRun: boolean): void {
  const { added, changed, removed, unchanged } = cells;
  print(
    `${code} ${dryRun ? "would be" : "is"} at revision ${revision}. Cells: ${added} added, ${changed} changed, ${removed} removed, ${unchanged} unchanged.`,
  );
  for (const { sex, year, before, after } of lifeExpectancy) {
    print(
      `  Life expectancy, ${describeSex(sex)}, ${year}: ${before?.toFixed(2) ?? "none"} before, ${after?.toFixed(2) ?? "none"} after.`,
    );
  }
  if (staleScenarios.length > 0) print(`  Scenarios that go stale: ${staleScenarios.join(", ")}.`);
}

async function sizeOf(path: string): Promise<number> {
  const unreadable = (message: string): Problem => new Problem("UNREADABLE_FILE", message, { file: path });
  const [found] = await Promise.all([stat(path), access(path, constants.R_OK)]).catch(
    (error: NodeJS.ErrnoException) => {
      throw unreadable(error.code === "ENOENT" ? "There is no such file." : error.message);
    },
  );
  if (found.isDirectory()) throw unreadable("This is a folder. Name the files in it.");
  return found.size;
}
