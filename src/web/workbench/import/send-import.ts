import { graphql } from "../../generated/gql.js";
import type { ChangeFragment, ImportFile, ImportInput, ImportMutation } from "../../generated/graphql.js";
import { storedKey } from "../../stored-key.js";
import { type Answer, failureOf, type Notice, post, request } from "../api/client.js";
import { requireRole } from "../api/roles.js";

export const IMPORT = graphql(`
  mutation Import($input: ImportInput!) {
    importCreate(input: $input) {
      import {
        id
        files { name format }
        changes { ...Change }
        warnings { code message others }
        samples { ...Sample }
      }
      userErrors { code message field file line }
    }
  }
`);

export type FileOptions = Omit<ImportFile, "name" | "text" | "base64">;
export type Outcome = ImportMutation["importCreate"];
export type Fault = Outcome["userErrors"][number];

export interface ChosenFile {
  /** Distinguishes it from an earlier file of the same name. */
  readonly id: number;
  readonly file: File;
  readonly options: FileOptions;
}

/** An `ImportInput` whose files have not been read yet. */
export interface Batch extends Omit<ImportInput, "files" | "dryRun"> {
  readonly files: readonly ChosenFile[];
}

/** The largest GraphQL request is 64 MB, and base64 adds a third. */
const LARGEST_INLINE_BYTES = 45_000_000;

export function inputOf({ files, ...rest }: Batch, dryRun: boolean): ImportInput {
  return { ...rest, dryRun, files: files.map(({ file, options }) => ({ name: file.name, ...options })) };
}

export async function sendImport(batch: Batch, dryRun: boolean, signal?: AbortSignal): Promise<Answer<Outcome>> {
  await requireRole("ADMIN");
  const input = inputOf(batch, dryRun);
  const files = batch.files.map(({ file }) => file);
  if (files.reduce((bytes, file) => bytes + file.size, 0) > LARGEST_INLINE_BYTES) return upload(input, files, signal);
  const contents = await Promise.all(files.map(base64Of));
  const filled = input.files.map((file, i) => ({ ...file, base64: contents[i] }));
  const { data, errors } = await request(IMPORT, { input: { ...input, files: filled } }, signal);
  return { data: data.importCreate, errors };
}

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).split("base64,").at(1) ?? "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. If it has changed, choose it again.`));
    reader.readAsDataURL(file);
  });
}

interface UploadReport {
  readonly import?: {
    readonly id: string | null;
    readonly warnings: (Omit<Notice, "others"> & { others?: string[] })[];
    readonly changes: readonly (Pick<ChangeFragment, "cells" | "lifeExpectancy"> & {
      code: string;
      revision: number;
      staleScenarios: string[];
    })[];
  } | null;
  readonly userErrors?: Fault[];
}

/** Large files stream to their own route, whose report is shorter: it names no formats or series, and only the last year. */
async function upload(input: ImportInput, files: readonly File[], signal?: AbortSignal): Promise<Answer<Outcome>> {
  const form = new FormData();
  form.append("input", JSON.stringify(input));
  for (const file of files) form.append("file", file);
  const { import: report, userErrors, errors } = await post<UploadReport>("/imports", form, storedKey(), signal);
  if (!userErrors) throw failureOf(errors);
  if (!report) return { data: { import: null, userErrors }, errors };
  const changes = report.changes.map(({ code, revision, staleScenarios, ...figures }) => ({
    ...figures,
    series: null,
    before: null,
    after: { code, name: code, revision, hidden: false, parent: null },
    staleScenarios: staleScenarios.map((name) => ({ name })),
  }));
  const warnings = report.warnings.map((warning) => ({ others: [], ...warning }));
  return { data: { import: { ...report, warnings, files: [], samples: [], changes }, userErrors }, errors };
}
