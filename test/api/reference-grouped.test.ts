import { beforeAll, expect, test } from "vitest";
import { differences } from "../../src/numerics/arrays.js";
import { codesOf, expectWithin } from "../support/numbers.js";
import { dataFile, describeWithData } from "../support/reference-data.js";
import { scenariosOf } from "../support/scenarios.js";
import { useServer } from "../support/server.js";

describeWithData("Türkiye's deaths, which end at 75+ and hold an earthquake", () => {
  const api = useServer();
  const scenarios = scenariosOf(api);
  const forecast = { origin: 2024, to: 2050 };

  beforeAll(async () => {
    const population = dataFile("files/tuik-tidy/population-age1.csv.gz", { countDate: "YEAR_END" });
    await api.import([dataFile("files/tuik-tidy/deaths.csv.gz"), population], { only: ["TR", "TR-31"] });
    await api.import([dataFile("files/who/Morticd10_turkiye_2021-2023.csv")], { only: ["3400"], population: "TR" });
    await scenarios.create({ name: "Trend", population: "TR", forecast });
  });

  async function gainsFrom(reduceCause, years) {
    const name = reduceCause.cause;
    await scenarios.create({ name, population: "TR", forecast, adjustments: [{ reduceCause }] });
    const { lifeExpectancy } = await scenarios.compare(
      ["Trend", name],
      `lifeExpectancy(sex: TOTAL, years: ${years}) { differences { value interval { lower } } }`,
    );
    return lifeExpectancy[1].differences;
  }

  test("Hatay's table of 2023 says that it is of a shock year", async () => {
    const tables = await api.mortality(
      "TR-31",
      "FEMALE",
      "shock: lifeTable(year: 2023) { warnings { code } } calm: lifeTable(year: 2018) { warnings { code } }",
    );
    expect(Object.values(tables).map(({ warnings }) => codesOf(warnings).includes("SHOCK_YEAR"))).toEqual([
      true,
      false,
    ]);
  });

  test("a cut of 30% in external causes gains what it would in an ordinary year", async () => {
    const [{ value }] = await gainsFrom({ cause: "V01-Y98", reduction: 0.3 }, "{ from: 2035, to: 2035 }");
    expectWithin(value, 0.14, 0.03);
  });

  test("the band of a difference has no notches", async () => {
    const reduction = { cause: "C00-D48", reduction: 0.3, years: { from: 2025 }, fullBy: 2035 };
    const limits = (await gainsFrom(reduction, "{ from: 2036 }")).map(({ interval }) => interval.lower);
    expect(Math.max(...differences(differences(limits)).map(Math.abs))).toBeLessThan(0.01);
  });
});
