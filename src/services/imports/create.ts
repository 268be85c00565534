import { checkName, checkText } from "../../demography/names.js";
import { invalid } from "../../demography/problem.js";
import type { Selection, SourceFile } from "../../ingest/source.js";
import type { Session } from "../../store/database.js";
import { addImport, awaitTurnToImport, type ImportDetails } from "../../store/imports.js";
import { type Outcome, Refusal, write } from "../outcome.js";
import type { Population } from "../populations.js";
import type { Scope } from "../scope.js";
import type { Reading } from "../tasks/imports.js";
import type { Import } from "./history.js";
import { applyRevision, changesAnything, planRevisions, previewRevision } from "./revise.js";

/** Its content is `bytes`, `text` or `base64`. */
export interface UploadedFile extends Omit<SourceFile, "bytes"> {
  readonly bytes?: Uint8Array;
  readonly text?: string;
  readonly base64?: string;
}

export interface ImportRequest extends Selection {
  readonly files: readonly UploadedFile[];
  readonly source?: string;
  readonly dryRun?: boolean;
}

const LONGEST_SOURCE = 2000;
const NOTHING_CHANGED = {
  code: "NOTHING_CHANGED",
  message: "These figures are already stored, so no revision was made.",
};

/** Stores all that the files hold in one transaction, or nothing. */
export function createImport(scope: Scope, request: ImportRequest): Promise<Outcome<Import>> {
  const { computer, database } = scope.services;
  return write(scope, "ADMIN", async (author) => {
    const { only, population, source = null, dryRun = false } = request;
    if (request.files.length === 0) throw invalid("Give at least one file.", "files");
    checkText(source ?? "", LONGEST_SOURCE, "The source", "source");
    const reading = await computer.run("readFiles", {
      files: request.files.map(withBytes),
      selection: { only, population },
    });
    if (reading.faults.length > 0) throw new Refusal(reading.faults);

    const details = { author, source, files: reading.files, warnings: reading.warnings };
    return database.$transaction((transaction) => commit(transaction, reading, details, dryRun));
  });
}

async function commit(
  transaction: Session,
  reading: Reading,
  details: ImportDetails,
  dryRun: boolean,
): Promise<Import> {
  await awaitTurnToImport(transaction);
  const plans = await planRevisions(transaction, reading.populations);
  const unstored = { ...details, id: null, createdAt: new Date() };
  if (!plans.some(changesAnything)) {
    return {
      ...unstored,
      warnings: [...details.warnings, NOTHING_CHANGED],
      populations: plans.map((plan) => plan.after),
    };
  }

  const stored = dryRun ? null : await addImport(transaction, details);
  const populations: Population[] = [];
  for (const plan of plans) {
    populations.push(await (stored ? applyRevision(transaction, plan, stored.id) : previewRevision(transaction, plan)));
  }
  return { ...unstored, ...stored, populations };
}

function withBytes({ bytes, text, base64, ...file }: UploadedFile, index: number): SourceFile {
  const field = ["files", `${index}`];
  checkName(file.name, "The file's name", ...field, "name");
  if (bytes) return { ...file, bytes };
  if ((text === undefined) === (base64 === undefined))
    throw invalid(`Give ${file.name} as text or as base64, one of the two.`, ...field);
  if (text !== undefined) return { ...file, bytes: Buffer.from(text) };
  if (/[^\w+/=\s-]/.test(base64 ?? "")) throw invalid(`The content of ${file.name} is not base64.`, ...field, "base64");
  return { ...file, bytes: Buffer.from(base64 ?? "", "base64") };
}
