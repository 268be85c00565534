import { readFile } from "node:fs/promises";
import { Command } from "commander";
import { Problem } from "../demography/problem.js";
import { COUNT_DATES, MEASURES } from "../demography/series.js";
import { createImport, type ImportRequest, type UploadedFile } from "../services/imports/create.js";
import { populationsOf } from "../services/imports/history.js";
import { asAdmin, valueOrRefusal } from "./as-admin.js";
import { choice } from "./choice.js";
import { print, warn } from "./output.js";

type FileFlags = Pick<UploadedFile, "measure" | "countDate" | "lastAge" | "modelled">;
type Flags = FileFlags & Omit<ImportRequest, "files">;

export function importCommand(): Command {
  return new Command("import")
    .description("store data files, all of them or none")
    .argument("<files...>", "Human Mortality Database text files, or tidy CSV")
    .option("--population <code>", "store one population under this code")
    .option("--only <codes>", "take only these of the files' populations, separated by commas", (codes) =>
      codes.split(","),
    )
    .addOption(choice("--measure <measure>", "what the files count, where they do not say", MEASURES))
    .addOption(choice("--count-date <day>", "the day of their population counts, where they do not say", COUNT_DATES))
    .addOption(choice("--last-age <kind>", "whether a highest age without + holds everyone older", ["OPEN", "CLOSED"]))
    .option("--modelled", "the figures come from a model, not from registration")
    .option("--source <credit>", "whom to credit for the figures")
    .option("--dry-run", "report what would be stored, and store nothing")
    .action(importFiles);
}

async function importFiles(paths: string[], flags: Flags): Promise<void> {
  const { measure, countDate, lastAge, modelled, ...request } = flags;
  const files = await Promise.all(
    paths.map(async (name) => ({ name, bytes: await bytesOf(name), measure, countDate, lastAge, modelled })),
  );
  await asAdmin(async (scope) => {
    const entry = valueOrRefusal(await createImport(scope, { ...request, files }));
    for (const { message } of entry.warnings) warn(`Warning: ${message}`);
    for (const { code, revision } of await populationsOf(scope, entry)) {
      print(`${code} ${request.dryRun ? "would be" : "is"} at revision ${revision}.`);
    }
  });
}

function bytesOf(path: string): Promise<Uint8Array> {
  return readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw new Problem("UNREADABLE_FILE", error.code === "ENOENT" ? "There is no such file." : error.message, {
      file: path,
    });
  });
}
