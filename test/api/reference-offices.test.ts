// The expected values are those that the offices print.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectWithin } from "../support/numbers.js";
import { faultOf, find, read } from "../support/read-files.js";
import { dataFile, describeWithData } from "../support/reference-data.js";
import { dataPath } from "../support/reference-folder.js";
import { useServer } from "../support/server.js";

const bytesOf = (name) => readFileSync(dataPath(`files/offices/${name}`));
const X = { population: "X" };
const COUNTED = { measure: "POPULATION", countDate: "MID_YEAR" };

describeWithData("offices' own files", () => {
  const api = useServer();

  test.each([
    ["ine-soria.px", { year: 2005, countDate: "YEAR_START" }, "000", { sex: "TOTAL" }, 0, 3773],
    ["greenland.px", X, "X", { sex: "FEMALE", year: 2024, countDate: "YEAR_START" }, 65, 2616],
    ["canada-2012.json", { countDate: "MID_YEAR" }, "CA", { sex: "MALE" }, 0, 988_700],
    [
      "sweden-circulatory.json",
      {},
      "25",
      { sex: "MALE", year: 1969, cause: "cirkulationsorganens sjukdomar" },
      70,
      123,
    ],
    ["destatis-states.csv", {}, "Bayern", { sex: "MALE", year: 2015, countDate: "YEAR_END" }, 0, 60_807],
    ["datasus-census.csv", { ...X, ...COUNTED, year: 2010 }, "X", { sex: "MALE" }, 0, 41_376],
    ["argentina-causes.csv.gz", { year: 2023, only: ["14"] }, "14", { sex: "FEMALE", cause: "P77" }, 0, 7],
  ])("%s is read", (name, options, code, wanted, age, value) => {
    const { populations, faults } = read(bytesOf(name), { name, ...options });
    expect(faults).toEqual([]);
    const { ages, values } = find(find(populations, { code }).series, wanted);
    expect(values[ages.indexOf(age)]).toBe(value);
  });

  test("Poland's subregions get their names", () => {
    const { populations } = read(bytesOf("LUDN_2137_CREL.csv.gz"), COUNTED);
    expect(populations[0]).toMatchObject({ code: "011212000000", name: "PODREGION KRAKOWSKI" });
  });

  test("Denmark's people are not added up over quarters", () => {
    const { series } = read(bytesOf("denmark-quarters.csv"), X).populations[0];
    expectWithin(find(series, { measure: "POPULATION", sex: "FEMALE", year: 2019 }).values[0], 148_700, 100);
  });

  test.each([
    ["destatis-life-expectancy.csv", /life expectancies/, undefined],
    ["sweden-mean-population.csv", /year of birth/, undefined],
    ["Austria_Population_Observation_F.csv", /probabilities/, "measure"],
  ])("%s is refused with its reason", (name, reason, option) => {
    expect(faultOf(bytesOf(name), { ...X, name })).toMatchObject({ message: expect.stringMatching(reason), option });
  });

  const columns = async (code, sex, year) =>
    (await api.mortality(code, sex, `lifeTable(year: ${year}) { columns { qx ex } }`)).lifeTable.columns;

  test.each([
    ["destatis-life-tables.xlsx", {}, ["Deutschland"], 2019, { MALE: 78.635, FEMALE: 83.401 }],
    ["korea-life-table.csv", { year: 2012 }, undefined, 2012, { MALE: 77.95, FEMALE: 84.64 }],
    ["victoria-life-table.csv", { year: 2015, sex: "FEMALE" }, undefined, 2015, { FEMALE: 84.975 }],
  ])("%s gives back its e0", async (name, options, only, year, printed) => {
    await api.import([dataFile(`files/offices/${name}`, options)], { population: name, only });
    for (const [sex, e0] of Object.entries(printed)) expectWithin((await columns(name, sex, year)).ex[0], e0, 0.006);
  });

  test("Austria's matrix of qx gives back its q0", async () => {
    const file = dataFile("files/offices/Austria_Population_Observation_F.csv", { probabilities: true, sex: "FEMALE" });
    await api.import([file], { population: "AT" });
    expectWithin((await columns("AT", "FEMALE", 1947)).qx[0], 0.069991, 1e-6);
  });
});
