import { Readable } from "node:stream";
import type { FastifyInstance } from "fastify";
import { plainText } from "../common/plain-text.js";
import type { Scope } from "../services/context/scope.js";
import { csvInParts, csvOf } from "../services/exports/csv.js";
import { excessReport, projectionReport } from "../services/exports/people-reports.js";
import { populationsReport } from "../services/exports/populations-report.js";
import type { Report } from "../services/exports/report.js";
import { comparisonReport, forecastReport, lifeTableReport } from "../services/exports/reports.js";
import { seriesReport } from "../services/exports/series-report.js";
import { xlsxOf } from "../services/exports/xlsx.js";
import type { Services } from "../services/services.js";
import { identifyViewer } from "./authentication.js";
import {
  COMPARISON,
  EXCESS_DEATHS,
  FORECAST,
  LIFE_TABLE,
  POPULATIONS,
  PROJECTION,
  readParameters,
  SERIES,
} from "./export-parameters.js";
import { inTime, scopeOf, startClock } from "./request-scope.js";
import type { Settings } from "./settings.js";

const REPORTS: Readonly<Record<string, (scope: Scope, query: unknown) => Promise<Report>>> = {
  "life-table": (scope, query) => lifeTableReport(scope, readParameters(LIFE_TABLE, query)),
  forecast: (scope, query) => forecastReport(scope, readParameters(FORECAST, query)),
  populations: (scope, query) => populationsReport(scope, readParameters(POPULATIONS, query)),
  projection: (scope, query) => projectionReport(scope, readParameters(PROJECTION, query)),
  "excess-deaths": (scope, query) => excessReport(scope, readParameters(EXCESS_DEATHS, query)),
  comparison: (scope, query) => comparisonReport(scope, readParameters(COMPARISON, query)),
};

const CONTENT_TYPES = {
  csv: "text/csv; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

/** Files are plain links, so that a browser, curl or R can fetch them. */
export function serveExports(app: FastifyInstance, services: Services, settings: Settings): void {
  const onRequest = identifyViewer(services, settings);

  function serve<T extends { readonly title: string }>(
    name: string,
    extension: keyof typeof CONTENT_TYPES,
    reportOf: (scope: Scope, query: unknown) => Promise<T>,
    write: (report: T) => Buffer | Promise<Buffer> | Readable,
  ): void {
    app.get(`/export/${name}.${extension}`, { onRequest }, async (request, reply) => {
      const scope = scopeOf(request, reply, services, settings);
      startClock(scope, settings, "read");
      const report = await inTime(scope, reportOf(scope, request.query), () => "read");
      const file = await write(report);
      return reply
        .type(CONTENT_TYPES[extension])
        .header("content-disposition", `attachment; filename="${fileNameOf(report.title)}.${extension}"`)
        .header("cache-control", "no-store")
        .send(file);
    });
  }

  for (const [name, reportOf] of Object.entries(REPORTS)) {
    serve(name, "csv", reportOf, csvOf);
    serve(name, "xlsx", reportOf, xlsxOf);
  }
  serve(
    "series",
    "csv",
    (scope, query) => seriesReport(scope, readParameters(SERIES, query)),
    (report) => Readable.from(csvInParts(report), { objectMode: false }),
  );
}

/** Only letters, digits and hyphens, which are safe in a header and on every file system. */
function fileNameOf(title: string): string {
  return plainText(title)
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, 120);
}
