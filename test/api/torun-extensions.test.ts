import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { valueOfYears } from "../../src/demography/causes/valuation.js";
import { modelLifeTable } from "../../src/demography/life-table/model-tables/model-table.js";
import { groupBy, sum } from "../../src/numerics/arrays.js";
import { codesOf, expectWithin } from "../support/numbers.js";
import { dataRows, describeWithData } from "../support/reference-data.js";
import { useServer } from "../support/server.js";

const api = useServer({ GRAUNT_EXAMPLES: "true" });
const modelTable = async (input, selection = "columns { mx qx lx ex }") =>
  (await api.query(`{ modelLifeTable(input: { ${input} }) { ${selection} } }`)).modelLifeTable;

describe("model life tables", () => {
  test.each([
    ["GENERAL", 95_810, 94_463],
    ["LATIN_AMERICAN", 95_362, 93_464],
    ["CHILEAN", 94_313, 93_378],
    ["SOUTH_ASIAN", 94_588, 92_683],
    ["FAR_EASTERN", 96_738, 95_968],
  ])("the UN's %s women at an e0 of 70 have the published survivors at 1 and 5", async (family, ...survivors) => {
    const { columns } = await modelTable(`unFamily: ${family}, sex: FEMALE, level: { lifeExpectancy: 70 }`);
    expectWithin(columns.lx.slice(1, 3), survivors, 5);
  });

  test.each(["unFamily: CHILEAN", "family: NORTH"])("any figure of a table of %s leads back to it", async (family) => {
    const { columns } = await modelTable(`${family}, sex: MALE, level: { lifeExpectancy: 61.3 }`);
    const figures = ["mx", "qx", "lx", "ex"].map(
      (name) => `column: ${name.toUpperCase()}, age: 40, value: ${columns[name][9]}`,
    );
    for (const figure of [...figures, `column: QX, age: 15, until: 60, value: ${1 - columns.lx[13] / columns.lx[4]}`]) {
      expectWithin(
        (await modelTable(`${family}, sex: MALE, level: { figure: { ${figure} } }`)).columns.ex[0],
        61.3,
        1e-6,
      );
    }
  });

  test.each(["lifeExpectancy: 120", "figure: { column: LX, age: 0, value: 100000 }"])(
    "%s is refused",
    async (level) => {
      const { code } = await api.error(
        `{ modelLifeTable(input: { unFamily: GENERAL, sex: MALE, level: { ${level} } }) { lifeExpectancy } }`,
      );
      expect(code).toBe("INVALID_INPUT");
    },
  );

  test("one is stored as a modelled year, but not beneath counts", async () => {
    const table = "unFamily: GENERAL, sex: MALE, level: { infantMortality: 0.04 }";
    const store = async (code) =>
      (
        await api.query(
          `mutation { modelTableImport(input: { population: "${code}", year: 2000, table: { ${table} } }) { userErrors { code } } }`,
        )
      ).modelTableImport.userErrors;
    expect([await store("NEW"), await store("NEW"), await store("DK")]).toEqual([[], [], [{ code: "INVALID_INPUT" }]]);
    const { lifeTable } = await api.mortality(
      "NEW",
      "MALE",
      "lifeTable(year: 2000) { columns { qx ex } warnings { code } }",
    );
    expectWithin(lifeTable.columns.qx[0], 0.04, 1e-9);
    expectWithin(lifeTable.columns.ex[0], (await modelTable(table)).columns.ex[0], 0.01);
    expect(codesOf(lifeTable.warnings)).toContain("MODELLED_DATA");
  });
});

describeWithData("the UN's published tables", () => {
  test("each is found again from its infant mortality", () => {
    const rows = dataRows("series/model-life-tables-abridged.csv").filter(
      ({ family, level }) => family.startsWith("UN_") && level > 20 && level <= 85,
    );
    const tables = [...groupBy(rows, ({ family, sex, level }) => `${family} ${sex} ${level}`).values()];
    expect(tables).toHaveLength(260);
    for (const table of tables) {
      const [{ family, sex, level, mx }] = table;
      const own = modelLifeTable({
        unFamily: family.slice(3).toUpperCase(),
        sex: sex.toUpperCase(),
        level: { figure: { column: "MX", age: 0, value: mx } },
      });
      expectWithin(own.ex[0], level, 0.1, `${family} ${sex} ${level}`);
    }
  });
});

describe("valued years", () => {
  const lost = async (options, selection = "total") =>
    (
      await api.mortality(
        "TR-CAUSES",
        "MALE",
        `decrementTable(year: 2000, options: { closure: CONSTANT_RATE }) { yearsOfLifeLost(options: { ${options} }) { ${selection} } }`,
      )
    ).decrementTable.yearsOfLifeLost;

  test("Gardner and Sanborn's weights give the men of 2000 a net loss and a positive part, and no share", async () => {
    const { total, positiveTotal, share, rows } = await lost(
      "valuation: { standard: GARDNER_SANBORN }",
      "total positiveTotal share rows { age deaths yearsLost }",
    );
    expectWithin([total, positiveTotal], [-1_633_458, 1_836_489], 1);
    expect([share, rows.at(-1).yearsLost < 0]).toEqual([null, true]);
  });

  test("a steady income is the years lost times that income, discounted alike", async () => {
    const years = await lost("discountRate: 0.03, lostAges: { from: 0 }");
    expectWithin(
      (await lost("discountRate: 0.03, valuation: { earnings: { ages: [0, 30], values: [500, 500] } }")).total /
        years.total,
      500,
      1e-9,
    );
  });

  test("a death at birth loses the 33.13 and 33.01 years that Murray and Lopez (1996) give girls and boys", () => {
    const weighted = (years) => valueOfYears({ standard: "AGE_WEIGHTS" }, 0, years, { rate: 0.03, now: 0 });
    expectWithin([weighted(82.5), weighted(80)], [33.13, 33.01], 0.02);
  });

  test("DALY add the cases times their duration and weight", async () => {
    const cases =
      "[{ cases: 1000, age: 30, duration: 10, weight: 0.2 }, { cases: 50, age: 70, duration: 2, weight: 1 }]";
    const { total, disabilityAdjusted } = await lost(
      "",
      `total disabilityAdjusted(disability: ${cases}) { total withDisability }`,
    );
    expectWithin(Object.values(disabilityAdjusted), [total + 2100, 2100], 1e-6);
  });
});

test("Torun's registered deaths are warned of as too few, and Denmark's are not", async () => {
  const cells = (file, keep) =>
    readFileSync(`examples/data/turkiye-causes/${file}.csv`, "utf8")
      .split("\n")
      .map((line) => line.split(","))
      .filter(keep);
  const people = cells("all-causes", (row) => row[2] === "male" && row[3] === "2000");
  const dead = cells("registered-deaths", (row) => row[1] === "male" && row[2] === "2000");
  const input = {
    sex: "MALE",
    ages: people.map((row) => Number.parseInt(row[4])),
    exposure: people.map((row) => Number(row[6])),
    deaths: people.map((own) => sum(dead.filter((row) => row[4] === own[4]).map((row) => Number(row[5])))),
  };
  const { lifeTable } = await api.query(
    "query ($input: LifeTableInput!) { lifeTable(input: $input) { warnings { code } } }",
    { input },
  );
  expect(codesOf(lifeTable.warnings)).toContain("DEATHS_SEEM_INCOMPLETE");
  expect((await api.mortality("DK", "MALE", "lifeTable(year: 2012) { warnings { code } }")).lifeTable.warnings).toEqual(
    [],
  );
});
