import { expect, test } from "vitest";
import { attempt } from "../../../src/common/problem.js";
import { Forecast } from "../../../src/demography/forecast/forecast.js";
import { DEFAULT_CONVENTIONS } from "../../../src/demography/life-table/conventions.js";
import { ObservedMortality } from "../../../src/demography/observed/observed.js";
import { sequence } from "../../../src/numerics/arrays.js";
import { poissonSampler, seededUniform } from "../../../src/numerics/random.js";
import { codesOf, expectWithin } from "../../support/numbers.js";
import { fittedForecast, observedOf, projected, simulatedWorld } from "../../support/surfaces.js";

const { observed } = simulatedWorld(1);

test.each([1, 2, 3])("a Poisson fit that runs away (town %d) says so, and still forecasts near the truth", (seed) => {
  const [ages, years] = [sequence(0, 95), sequence(1990, 2019)];
  const rate = (age, t) => (1e-4 + 3e-5 * Math.exp(0.095 * age)) * Math.exp(-0.015 * t);
  const exposure = (age) => 300 * Math.exp(-((age / 85) ** 8));
  const poisson = poissonSampler(seededUniform(seed));
  const worldOf = (draw) =>
    observedOf(ages, years, { DEATHS: (x, t) => draw(exposure(x) * rate(x, t)), EXPOSURE: exposure });
  const [town, truth] = [poisson, (mean) => mean].map((draw) => projected(worldOf(draw), { to: 2030 }));
  const e0 = (forecast) => forecast.lifeTable(2030, DEFAULT_CONVENTIONS).ex[0];
  expect(town.fitted.models[0].converged).toBe(false);
  expect(codesOf(town.warnings).filter((code) => code !== "RATES_RISE")).toEqual([
    "SPARSE_COUNTS",
    "NOT_CONVERGED",
    "FIT_STEADIED",
  ]);
  expectWithin(e0(town), e0(truth), 3);
});

test("a named model warns of sparse counts, which the recommended method need not", () => {
  const village = simulatedWorld(1, { exposure: 100 }).observed;
  const warningsOf = (data, models) => codesOf(projected(data, { to: 2030, models }).warnings);
  expect(warningsOf(village, [{ family: "LEE_MILLER" }])).toContain("SPARSE_COUNTS");
  expect(warningsOf(village, undefined)).not.toContain("SPARSE_COUNTS");
  expect(warningsOf(observed, [{ family: "LEE_MILLER" }])).not.toContain("SPARSE_COUNTS");
});

test("a law's trend is refused where a year has too few deaths for its parameters", () => {
  const models = [{ family: "LAW_PARAMETERS", lawTrend: { law: "GOMPERTZ" } }];
  const village = simulatedWorld(1, { exposure: 10 }).observed;
  expect(attempt(() => fittedForecast(village, { to: 2030, models }))).toMatchObject({ code: "TOO_FEW_DEATHS" });
});

test("a forecast whose model ends before old age says that the rest is extrapolated", () => {
  const warningsUpTo = (to) =>
    codesOf(projected(observed, { to: 2030, models: [{ family: "LEE_CARTER", ages: { to } }] }).warnings);
  expect(warningsUpTo(74)).toContain("OLD_AGES_EXTRAPOLATED");
  expect(warningsUpTo(79)).not.toContain("OLD_AGES_EXTRAPOLATED");
});

test("an origin that leaves one year is at fault, and the message gives all the years that there are", () => {
  expect(attempt(() => fittedForecast(observed, { to: 2030, origin: 1970 }))).toMatchObject({
    code: "TOO_FEW_YEARS",
    message: expect.stringContaining("1970-2019"),
    place: { field: ["origin"] },
  });
});

test("a sex without rates has no forecast, and the message says which", () => {
  expect(attempt(() => fittedForecast(new ObservedMortality(observed.data, "MALE"), { to: 2030 }))).toMatchObject({
    code: "NO_DATA",
    message: expect.stringContaining("no male death rates"),
  });
});

test("a stored forecast of improvement rates fades by its own half-life, whatever today's is", () => {
  const stored = JSON.parse(
    JSON.stringify(fittedForecast(observed, { to: 2030, models: [{ family: "IMPROVEMENT_RATES" }] })),
  );
  const [{ ax, details }] = stored.models;
  details.halfLives.recent = 1;
  const expected = ax.map((level, x) => level - (details.initial[x] + details.longRun[x]) / 2);
  expectWithin(new Forecast(observed, stored).projections[0].logRates(2020), expected, 1e-12);
});
