import { expect, test } from "vitest";
import { assumptionsIn, changesBetween } from "../../../src/demography/scenario/differences.js";

test("an option that is turned on with its defaults is a change of assumption", () => {
  const [plain, smoothed] = [{}, { bxSmoothing: {} }].map((options) =>
    assumptionsIn({ forecast: { models: [{ family: "LEE_CARTER", ...options }] }, adjustments: {} }),
  );
  expect(plain).toEqual([{ path: "forecast.models.0.family", value: "LEE_CARTER" }]);
  expect(changesBetween(plain, smoothed)).toEqual([
    { path: "forecast.models.0.bxSmoothing", baseline: null, value: "{}" },
  ]);
});
