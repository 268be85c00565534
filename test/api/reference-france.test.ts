import { beforeAll, expect, test } from "vitest";
import { expectWithin } from "../support/numbers.js";
import { dataFile, dataText, describeWithData } from "../support/reference-data.js";
import { useServer } from "../support/server.js";

const hmdRows = (name) =>
  dataText(`files/hmd/france/${name}`)
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([year]) => /^\d{4}$/.test(year));

describeWithData("France, from the Human Mortality Database's deaths and exposures", () => {
  const api = useServer();
  beforeAll(() => api.import(["Deaths", "Exposures"].map((name) => dataFile(`files/hmd/france/${name}_1x1.txt`))));

  test.each([
    ["FEMALE", "fltper_1x1.txt"],
    ["MALE", "mltper_1x1.txt"],
  ])("%s life expectancy is the published one in all 206 years", async (sex, file) => {
    const published = hmdRows(file);
    for (const age of [0, 65, 100]) {
      const { lifeExpectancy } = await api.mortality("France", sex, `lifeExpectancy(age: ${age}) { year value }`);
      const rows = published.filter((row) => row[1] === `${age}`);
      expect(rows).toHaveLength(206);
      expect(lifeExpectancy.map((point) => point.year)).toEqual(rows.map((row) => Number(row[0])));
      expectWithin(
        lifeExpectancy.map((point) => point.value),
        rows.map((row) => Number(row[9])),
        0.006,
        `e${age}`,
      );
    }
  });

  test("a whole table is the published one, to its rounding", async () => {
    const { lifeTable } = await api.mortality("France", "MALE", "lifeTable(year: 2019) { columns { qx ex } }");
    const rows = hmdRows("mltper_1x1.txt").filter(([year]) => year === "2019");
    expectWithin(
      lifeTable.columns.qx,
      rows.map((row) => Number(row[3])),
      1e-5,
    );
    expectWithin(
      lifeTable.columns.ex,
      rows.map((row) => Number(row[9])),
      0.006,
    );
  });

  test("a year with deaths and no exposure says what is missing", async () => {
    const error = await api.error(
      `{ population(code: "France") { mortality(sex: MALE) { lifeTable(year: 2022) { lifeExpectancy } } } }`,
    );
    expect(error).toMatchObject({ code: "INCOMPLETE_DATA", message: expect.stringContaining("no exposure") });
  });
});
