import multipart from "@fastify/multipart";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { parseJson } from "../common/json.js";
import { quote } from "../common/names.js";
import { invalid, Problem } from "../common/problem.js";
import { userErrors } from "../graphql/errors.js";
import { checkImportInput } from "../graphql/json-input.js";
import { requireRole } from "../services/access/roles.js";
import { createImport, type ImportRequest, MOST_FILES } from "../services/imports/create.js";
import { Receiver } from "../services/imports/receive.js";
import { reportOf } from "../services/imports/report.js";
import type { Services } from "../services/services.js";
import { identifyViewer } from "./authentication.js";
import { scopeOf, startClock } from "./request-scope.js";
import type { Settings } from "./settings.js";

const LONGEST_INPUT = 1_000_000;

/** `POST /imports` is `importCreate` for files too large for a GraphQL request. */
export async function serveUploads(app: FastifyInstance, services: Services, settings: Settings): Promise<void> {
  await app.register(async (uploads) => {
    const limits = {
      fileSize: Infinity,
      files: MOST_FILES,
      fields: 1,
      parts: MOST_FILES + 1,
      fieldSize: LONGEST_INPUT,
    };
    await uploads.register(multipart, { limits, preservePath: true });
    uploads.addHook("onRequest", identifyViewer(services, settings));

    uploads.post("/imports", async (request, reply) => {
      // The rest of a refused body is not worth reading.
      reply.header("connection", "close");
      requireRole(request.viewer, "ADMIN");
      const input = await receive(request);
      const scope = scopeOf(request, reply, services, settings);
      startClock(scope, settings, "write");
      const outcome = await createImport(scope, input);
      const report = outcome.value && (await reportOf(scope, outcome.value));
      return reply.status(report ? 200 : 422).send({ import: report, userErrors: userErrors(outcome, "input") });
    });
  });
}

async function receive(request: FastifyRequest): Promise<ImportRequest> {
  if (!request.isMultipart())
    throw invalid('Send the files as multipart/form-data, with any options as JSON in a field "input".');
  const receiver = new Receiver();
  receiver.expect(Number(request.headers["content-length"] ?? 0) - LONGEST_INPUT);
  const uploaded: { name: string; bytes: Uint8Array }[] = [];
  let options: unknown = {};
  try {
    for await (const part of request.parts()) {
      if (part.type === "file") uploaded.push({ name: part.filename, bytes: await receiver.receive(part.file) });
      else if (part.fieldname !== "input")
        throw invalid(`The field ${quote(part.fieldname)} is neither a file nor "input".`);
      else options = typeof part.value === "string" ? parseJson(part.value, "The field input") : part.value;
    }
  } catch (error) {
    throw error instanceof Problem
      ? error
      : new Problem("BAD_REQUEST", 'The upload is cut short, or has more than its files and one field "input".');
  }

  const input = checkImportInput({ files: [], ...(parseJson(JSON.stringify(options), "The field input") as object) });
  const stray = input.files.find(({ name }) => !uploaded.some((file) => file.name === name));
  if (stray) throw invalid(`input has options for ${quote(stray.name)}, and no file of that name was sent.`);
  return {
    ...input,
    files: uploaded.map((file) => ({ ...input.files.find(({ name }) => name === file.name), ...file })),
  };
}
