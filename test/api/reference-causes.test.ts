import { beforeAll, describe, expect, test } from "vitest";
import { decomposeByAge } from "../../src/demography/causes/decomposition.js";
import { countQueries } from "../services/count-queries.js";
import { total } from "../support/causes.js";
import { codesOf, expectWithin } from "../support/numbers.js";
import { dataFile, dataRows, dataText, describeWithData, expected } from "../support/reference-data.js";
import { useServer } from "../support/server.js";

const column = (rows, name) => rows.map((row) => row[name]);

describeWithData("causes of death in other publishers' data", () => {
  const api = useServer();

  describe("Türkiye in the WHO Mortality Database", () => {
    const decrement = async (sex, selection, causes = "{}") =>
      (await api.mortality("TR", sex, `decrementTable(year: 2023, causes: ${causes}) { ${selection} }`)).decrementTable;
    beforeAll(() => {
      const files = ["Morticd10_turkiye_2021-2023.csv", "pop.csv"].map((name) => dataFile(`files/who/${name}`));
      return api.import(files, { only: ["3400"], population: "TR" });
    });

    test.each([
      ["MALE", 283_641],
      ["FEMALE", 242_173],
      ["TOTAL", 525_814],
    ])("the ICD-10 chapters add up to all %s deaths of 2023", async (sex, deaths) => {
      const table = await decrement(
        sex,
        "list { code } coverage causes { deaths probabilityOfDying lifeExpectancyGain }",
      );
      expect(table.list.code).toBe("icd10-chapters");
      expectWithin([total(table.causes, "deaths"), table.coverage], [deaths, 1], 1e-6);
      expectWithin(total(table.causes, "probabilityOfDying"), 1, 1e-12);
      expect(Math.min(...column(table.causes, "lifeExpectancyGain"))).toBeGreaterThan(0);
    });

    test("a code, a range and a group each find their deaths", async () => {
      const codes = ["X34", "x34.0-x34.9", "I00-I99", "cardiovascular"];
      const table = await decrement(
        "TOTAL",
        codes.map((code, i) => `c${i}: cause(code: "${code}") { deaths }`).join(" "),
      );
      expectWithin(column(Object.values(table), "deaths"), [46_003, 46_003, 173_944, 173_944], 1e-6);
    });

    test("Torun's list makes six groups of the codes", async () => {
      const { causes } = await decrement("MALE", "causes { code deaths }", `{ list: "torun" }`);
      expect(codesOf(causes)).toEqual(["cardiovascular", "cancer", "respiratory", "infectious", "injury", "other"]);
      expectWithin(total(causes, "deaths"), 283_641, 1e-6);
    });

    test("a year with deaths and no population says what is missing", async () => {
      const error = await api.error(
        `{ population(code: "TR") { mortality(sex: MALE) { decrementTable(year: 2021) { deaths } } } }`,
      );
      expect(error).toMatchObject({ code: "INCOMPLETE_DATA", message: expect.stringMatching(/2021.*deaths but no/) });
    });

    test("all the chapters' gains take no more database queries than one chapter's", async () => {
      const queriesFor = async (selection) => {
        await api.restart();
        return countQueries(api.server.services, () => decrement("TOTAL", selection));
      };
      const one = await queriesFor(`cause(code: "I00-I99") { lifeExpectancyGain }`);
      expect(await queriesFor("causes { lifeExpectancyGain }")).toBe(one);
      expect(one).toBeLessThanOrEqual(6);
    });
  });

  test("US women of 1991 live 78.92 years, and with the constant rate 82.46 without neoplasms", async () => {
    const rows = dataRows("series/textbook-us-1991-female-neoplasms.csv").flatMap((row) => {
      const isOpen = row.width === "NA";
      const mx = isOpen ? 1 / row.ax : row.qx / (row.width - (row.width - row.ax) * row.qx);
      const start = `US91,female,1991,${row.age}${isOpen ? "+" : ""},${row.deaths / mx}`;
      return [`${start},all,${row.deaths}`, `${start},neoplasms,${row.neoplasm_deaths}`];
    });
    await api.import(["population,sex,year,age,exposure,cause,deaths", ...rows].join("\n"));
    const { decrementTable } = await api.mortality(
      "US91",
      "FEMALE",
      `decrementTable(year: 1991, options: { closure: CONSTANT_RATE }) {
        lifeTable { lifeExpectancy }
        cause(code: "neoplasms") { probabilityOfDying reduced { lifeTable { lifeExpectancy } } }
      }`,
    );
    const { lifeTable, cause } = decrementTable;
    const book = expected("textbook").us1991Female;
    expectWithin(lifeTable.lifeExpectancy, book.e0, 0.006);
    expectWithin(cause.reduced.lifeTable.lifeExpectancy, book.e0NeoplasmsDeletedChiang, 0.006);
    expectWithin(1e5 * cause.probabilityOfDying, book.neoplasmDeathsPer100000, 5);
  });

  describe("decompositions", () => {
    const DECOMPOSE = `query ($from: LifeTableRef!, $to: LifeTableRef!, $direction: DecompositionDirection!, $causes: Boolean!) {
      decomposition(from: $from, to: $to, direction: $direction) {
        from to difference byAge { contribution }
        byCause @include(if: $causes) { causes { code contribution byAge { contribution } } }
      }
    }`;

    test("France's changes split by age as in decompositionLE and DemoDecomp", async () => {
      const kept = dataText("series/france.csv")
        .split("\n")
        .filter((line) => /^population|,(1913|1918|1950|2006),/.test(line));
      await api.import(kept.join("\n"), { population: "FR" });
      const options = { openAge: 100, a0: "COALE_DEMENY", closure: "CONSTANT_RATE" };
      for (const peer of expected("decomposition").france) {
        const [from, to] = [peer.from, peer.to].map((year) => ({
          stored: { population: "FR", sex: peer.sex.toUpperCase(), year, options },
        }));
        for (const [direction, name] of [
          ["SYMMETRIC", "arriagaSymmetric"],
          ["FORWARD", "stepwiseUpReversedNegated"],
        ]) {
          const { decomposition } = await api.query(DECOMPOSE, { from, to, direction, causes: false });
          expectWithin(column(decomposition.byAge, "contribution"), peer[name], 1e-6, `${peer.sex} ${name}`);
          expectWithin(decomposition.difference, peer.e0To - peer.e0From, 1e-6);
        }
      }
    });

    test("the printed tables of US women in 1935 and 1995 split as in decompositionLE", () => {
      const [from, to] = [1935, 1995].map((year) => {
        const rows = dataRows("series/textbook-us-female-1935-1995.csv").filter((row) => row.year === year);
        const [ages, lx, ex] = ["age", "lx", "ex"].map((name) => column(rows, name));
        return { ages, end: null, lx, ex, method: { closure: {} } };
      });
      const wanted = expected("decomposition").usFemales1935to1995.arriagaSymmetric;
      expectWithin(decomposeByAge(from, to).contributions, wanted, 1e-9);
    });

    test("the lead of England and Wales over the United States splits by age and cause as in DemoDecomp", async () => {
      await api.import(dataText("series/cause-rates-2002-male.csv"));
      const options = { a0: "COALE_DEMENY", ax: "MIDPOINT", closure: "CONSTANT_RATE" };
      const [from, to] = ["United States", "England and Wales"].map((population) => ({
        stored: { population, sex: "MALE", year: 2002, options },
      }));
      const { decomposition } = await api.query(DECOMPOSE, { from, to, direction: "SYMMETRIC", causes: true });
      const peer = expected("decomposition").byCause;
      const { causes } = decomposition.byCause;
      expect(codesOf(causes).toSorted()).toEqual(Object.keys(peer.contributions).toSorted());
      // The peer integrates along a path (Horiuchi), and has its own rules for children.
      for (const { code, byAge } of causes) {
        expectWithin(column(byAge, "contribution"), peer.contributions[code], 0.001, code);
      }
      expectWithin(total(causes, "contribution"), decomposition.difference, 1e-12);
    });
  });
});
