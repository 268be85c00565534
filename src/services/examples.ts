import { readdir, readFile } from "node:fs/promises";
import { codesImportedByOthers } from "../store/imports.js";
import { hasMilestone, reachMilestone } from "../store/milestones.js";
import { Refusal } from "./context/outcome.js";
import { Scope } from "./context/scope.js";
import { createImport, type ImportRequest, type UploadedFile } from "./imports/create.js";
import { type Import, populationsOf } from "./imports/history.js";
import { createExampleScenarios } from "./scenarios/examples.js";
import type { Services } from "./services.js";

const FOLDER = new URL("../../examples/data/", import.meta.url);
const MILESTONE = "examples";
const AUTHOR = "examples";

/** Loads the examples once. A start that was cut short is completed by the next, since importing twice is harmless. */
export async function loadExamplesOnce(services: Services): Promise<void> {
  if (await hasMilestone(services.database, MILESTONE)) return;
  const scope = new Scope(services, { name: AUTHOR, role: "ADMIN" });
  const folders = (await readdir(FOLDER)).toSorted();
  const examples = await Promise.all(folders.map((name) => readExample(new URL(`${name}/`, FOLDER))));
  const taken = await codesTaken(scope, examples);
  if (taken.length > 0) {
    services.log.warn(`The examples are left out, since they would replace your figures of ${taken.join(", ")}.`);
  } else {
    for (const example of examples) await importExample(scope, example);
    await createExampleScenarios(scope);
  }
  await reachMilestone(services.database, MILESTONE);
}

/** The examples' codes that someone has imported into, as `graunt import` can before the first start. */
async function codesTaken(scope: Scope, examples: readonly ImportRequest[]): Promise<string[]> {
  const own = new Set(await codesImportedByOthers(scope.services.database, AUTHOR));
  if (own.size === 0) return [];
  const codes: string[] = [];
  for (const example of examples) {
    const populations = await populationsOf(scope, await importExample(scope, { ...example, dryRun: true }));
    codes.push(...populations.map(({ code }) => code));
  }
  return [...new Set(codes)].filter((code) => own.has(code));
}

async function importExample(scope: Scope, example: ImportRequest): Promise<Import> {
  const { value, faults } = await createImport(scope, example);
  if (!value) throw new Refusal(faults);
  return value;
}

/** A folder's import.json is an `ImportInput` whose files lie beside it. */
async function readExample(folder: URL): Promise<ImportRequest> {
  const request = JSON.parse(await readFile(new URL("import.json", folder), "utf8")) as ImportRequest;
  const withBytes = async (file: UploadedFile): Promise<UploadedFile> => ({
    ...file,
    bytes: await readFile(new URL(file.name, folder)),
  });
  return { ...request, files: await Promise.all(request.files.map(withBytes)) };
}
