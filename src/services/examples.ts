import { readdir, readFile } from "node:fs/promises";
import { hasMilestone, reachMilestone } from "../store/milestones.js";
import { Refusal } from "./context/outcome.js";
import { Scope } from "./context/scope.js";
import { createImport, type ImportRequest, type UploadedFile } from "./imports/create.js";
import { createExampleScenarios } from "./scenarios/examples.js";
import type { Services } from "./services.js";

const FOLDER = new URL("../../examples/data/", import.meta.url);
const MILESTONE = "examples";

/** Loads the examples once. A start that was cut short is completed by the next, since importing twice is harmless. */
export async function loadExamplesOnce(services: Services): Promise<void> {
  if (await hasMilestone(services.database, MILESTONE)) return;
  const scope = new Scope(services, { name: "examples", role: "ADMIN" });
  for (const name of (await readdir(FOLDER)).toSorted()) {
    const { faults } = await createImport(scope, await readExample(new URL(`${name}/`, FOLDER)));
    if (faults.length > 0) throw new Refusal(faults);
  }
  await createExampleScenarios(scope);
  await reachMilestone(services.database, MILESTONE);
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
