import { checkName, checkText, quote } from "../../common/names.js";
import { invalid, Problem } from "../../common/problem.js";
import type { Selection, SourceFile } from "../../ingest/source.js";
import { type Outcome, Refusal, write } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { commit, type Progress } from "./commit.js";
import type { Import } from "./history.js";
import { settleNames } from "./naming.js";
import { type Plan, planEdits } from "./plan.js";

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

export const LONGEST_SOURCE = 2000;
export const MOST_FILES = 1000;
const MOST_SELECTED = 10_000;

/** Stores all that the files hold in one transaction, or nothing. */
export function createImport(scope: Scope, request: ImportRequest, onProgress?: Progress): Promise<Outcome<Import>> {
  return write(scope, "ADMIN", async (author) => {
    const { only, population, source = null, dryRun } = request;
    if (request.files.length === 0 || request.files.length > MOST_FILES)
      throw invalid(`Give 1 to ${MOST_FILES} files.`, "files");
    if (only && only.length > MOST_SELECTED) throw invalid(`only takes at most ${MOST_SELECTED} codes.`, "only");
    checkText(source ?? "", LONGEST_SOURCE, "The source", "source");
    onProgress?.("reading", 0);
    const { files, warnings, faults, populations, guesses } = await scope.services.computer.run("readFiles", {
      files: request.files.map(withBytes),
      selection: { only, population },
    });
    if (faults.length > 0) throw new Refusal(faults);
    return commit(scope, {
      details: { author, source, files, warnings, revertsId: null },
      guesses,
      dryRun,
      onProgress,
      async plan(transaction) {
        const plans = checked(await planEdits(transaction, populations));
        return settleNames(transaction, plans, populations, population !== undefined);
      },
    });
  });
}

/** A file of names alone renames the populations that are stored, and makes none. */
function checked(plans: readonly Plan[]): Plan[] {
  const sum = plans.find(({ after, added }) => after.parts.length > 0 && added.length > 0);
  if (sum)
    throw invalid(
      `${quote(sum.after.code)} is the sum of other populations. Import into those, or under another code.`,
      "population",
    );
  const filled = plans.filter(({ before, added }) => before ?? added.length > 0);
  if (filled.length > 0) return filled;
  throw new Problem(
    "UNSUPPORTED_DATA",
    "The files hold only the names of populations, and none of those is stored. Import them with the figures.",
  );
}

function withBytes({ bytes, text, base64, ...file }: UploadedFile, index: number): SourceFile {
  const field = ["files", `${index}`];
  checkName(file.name, "The file's name", ...field, "name");
  if (bytes) return { ...file, bytes };
  if ((text === undefined) === (base64 === undefined))
    throw invalid(`Give ${file.name} as text or as base64, one of the two.`, ...field);
  if (text !== undefined) return { ...file, encoding: undefined, bytes: Buffer.from(text) };
  if (/[^\w+/=\s-]/.test(base64 ?? "")) throw invalid(`The content of ${file.name} is not base64.`, ...field, "base64");
  return { ...file, bytes: Buffer.from(base64 ?? "", "base64") };
}
