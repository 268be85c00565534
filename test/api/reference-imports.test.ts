// The expected values are those that the files' README gives for tables made from them.
import { test } from "vitest";
import { expectWithin } from "../support/numbers.js";
import { dataFile, describeWithData } from "../support/reference-data.js";
import { useServer } from "../support/server.js";

const PLAIN = "ax: MIDPOINT, closure: CONSTANT_RATE";

describeWithData("life tables from publishers' files", () => {
  const api = useServer();
  const columns = async (code, sex, year, options = "") =>
    (await api.mortality(code, sex, `lifeTable(year: ${year}, options: { ${options} }) { columns { qx ex } }`))
      .lifeTable.columns;
  const bySex = (code, year, options) =>
    Promise.all(["FEMALE", "MALE"].map(async (sex) => (await columns(code, sex, year, options)).ex[0]));

  test("the ONS's rates give its e0 and q0 of 2017-2019", async () => {
    await api.import([dataFile("files/ons/nationallifetables3yearuk.xlsx", { sheets: ["2017-2019"] })]);
    expectWithin(await bySex("United Kingdom", 2018, ""), [83.06, 79.37], 0.01);
    expectWithin([(await columns("United Kingdom", "MALE", 2018)).qx[0]], [0.004267], 1e-5);
  });

  test.each([
    ["france/fltper_1x1", "FEMALE", [85.59, 23.42], 0.00331],
    ["france/mltper_1x1", "MALE", [79.75, 19.56], 0.00414],
    ["usa-no-title/bltper_1x1", "TOTAL", [78.97, 19.71], 0.00553],
  ])("%s gives back its e0, e65 and q0", async (path, sex, expectancies, q0) => {
    await api.import([dataFile(`files/hmd/${path}.txt`)], { population: sex });
    const { qx, ex } = await columns(sex, sex, 2019);
    expectWithin([ex[0], ex[65]], expectancies, 0.01);
    expectWithin([qx[0]], [q0], 1e-5);
  });

  test("TÜİK's counts overstate e0 when closed at 75 with a constant rate", async () => {
    const files = [
      dataFile("files/tuik-tidy/deaths.csv.gz"),
      dataFile("files/tuik-tidy/population-age1.csv.gz", { countDate: "YEAR_END" }),
    ];
    await api.import(files, { only: ["TR"] });
    const closed = (year, poolYears) => bySex("TR", year, `${PLAIN}, poolYears: ${poolYears}`);
    const found = [await closed(2020, 3), await closed(2023, 3), await closed(2023, 1)];
    expectWithin(found.flat(), [82.24, 76.11, 80.75, 75.12, 80.93, 75.45], 0.006);
  });

  test("WHO's deaths and population give Türkiye's e0 of 2023", async () => {
    const files = ["Morticd10_turkiye_2021-2023", "pop", "country_codes"].map((name) =>
      dataFile(`files/who/${name}.csv`),
    );
    await api.import(files, { only: ["Turkey"] });
    expectWithin(await bySex("3400", 2023, PLAIN), [79.68, 74.75], 0.006);
  });
});
