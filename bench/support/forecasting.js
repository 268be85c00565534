import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { Projected } from "../../dist/demography/forecast/projected.js";
import { centralValues } from "../../dist/demography/forecast/quantity.js";
import { resolveForecast } from "../../dist/demography/forecast/spec.js";
import { answerQuestions } from "../../dist/demography/forecast/uncertainty.js";
import { DEFAULT_CONVENTIONS as conventions } from "../../dist/demography/life-table/conventions.js";
import { fitModel } from "../../dist/demography/models/fit.js";
import { Dataset } from "../../dist/demography/observed/dataset.js";
import { readSources } from "../../dist/ingest/read-files.js";

/** Every population in some files. Each is a path, or a path with options. Files that name none need a code. */
export function datasetsIn(files, population) {
  const read = files.map((file) => {
    const { path, ...options } = typeof file === "string" ? { path: file } : file;
    return { name: basename(path), bytes: readFileSync(path), ...options };
  });
  const { populations } = readSources(read, { population }, (slot) => slot);
  return populations.map(
    ({ code, slots }) =>
      new Dataset(
        code,
        slots.flatMap((slot) => slot.series),
      ),
  );
}

/** A forecast without a server, and so without any cache. */
export function forecastOf(observed, request) {
  const spec = resolveForecast(observed, request);
  const known = observed.through(spec.origin);
  return new Projected(observed, { ...spec, models: spec.models.map((model) => fitModel(model, known)) });
}

const expectancyAt = (age) => ({ kind: "LIFE_EXPECTANCY", age, basis: "PERIOD" });

export const expectancies = (mortality, years, age = 0) =>
  centralValues(mortality, { quantity: expectancyAt(age), years, conventions });

/** The 95% intervals of life expectancy. */
export function intervals(mortality, years, age = 0) {
  const question = { side: 0, statistic: { kind: "INTERVAL", level: 0.95 } };
  const [limits] = answerQuestions([{ mortality, conventions }], [question], expectancyAt(age), years);
  return limits.map((pair) => pair && { lower: pair[0], upper: pair[1] });
}
