import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { codesOf, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";
import { column, printed, tableOf, where } from "../support/studies.js";

const api = useServer();

describe("Taylan (2012)", () => {
  const tables = printed("taylan-2012/life_tables");
  const inputOf = (sex, year) => {
    const rows = where(tables, { sex, year });
    const mx = column(where(printed("taylan-2012/death_rates"), { sex, year }), "mx_per_1000").map(
      (rate) => rate / 1000,
    );
    // Her table of rates has another infant rate for 2009 than her life table does.
    const infant = sex === "total" && year === 2009 ? 17354 / 1272300 : mx[0];
    return {
      ages: column(rows, "age"),
      mx: mx.with(0, infant),
      ax: rows.map((row) => row.ax || 0),
      options: { radix: 1e6, infantRate: "BIRTHS", closure: "CONSTANT_RATE" },
    };
  };

  test.each(["total", "male", "female"])("her conventions give her %s tables", async (sex) => {
    for (const year of [2009, 2010]) {
      const rows = where(tables, { sex, year });
      const { columns } = await tableOf(api, inputOf(sex, year), "columns { qx lx ex }");
      expectWithin(
        columns.ex,
        rows.map((row) => row.Tx / row.lx),
        0.006,
      );
      expectWithin(columns.qx, column(rows, "qx"), 6.7e-5);
      expectWithin(columns.lx, column(rows, "lx"), 104);
    }
  });

  test("the three-point Gompertz curve gives her survivors from 90 on", async () => {
    const rows = where(tables, { sex: "total", year: 2009 });
    const options = { closure: "THREE_POINT_GOMPERTZ", ages: [0, ...sequence(90, 115, 5)] };
    const input = { ages: column(rows, "age"), lx: column(rows, "lx"), options };
    const { columns, method } = await tableOf(api, input, "columns { lx } method { closure { method fromAge } }");
    expectWithin(columns.lx.slice(1), [156320, 48221, 7018, 298, 2, 0], 13);
    expect(method.closure).toEqual({ method: "THREE_POINT_GOMPERTZ", fromAge: 85 });
  });

  test("her counts under five give her exposure, infant mortality and years lived", async () => {
    const populations = { populationStart: [5998258], populationEnd: [6155321] };
    const underFive = { ages: [0], deaths: [1], ...populations, options: { populationMean: "LOGARITHMIC" } };
    expectWithin((await tableOf(api, underFive, "lifeExpectancy")).lifeExpectancy, 6076451, 0.5);

    const ages = sequence(0, 5);
    const counts = {
      ages,
      deaths: [17354, 1782, 1086, 894, 845, 3e5],
      exposure: ages.map(() => 12e5),
      births: 1272300,
    };
    const rowsUnder = async (ax) =>
      (await tableOf(api, { ...counts, options: { ax, regroupAges: [0, 1, 5] } }, "rows { qx ax }")).rows;
    const [infants, children] = await rowsUnder("OBSERVED_COMPLETED_YEARS");
    expectWithin([infants.qx, infants.ax], [0.01364, 0], 5e-7);
    expectWithin([children.ax, (await rowsUnder("OBSERVED"))[1].ax], [1.1741, 1.6741], 5e-5);
  });
});

describe("Menekşe (2024)", () => {
  const SEX_YEARS = ["male", "female"].flatMap((sex) => sequence(2009, 2022).map((year) => ({ sex, year })));
  const FIT = "parameters { name value } sse aic converged";
  const results = new Map();

  beforeAll(async () => {
    await api.import(readFileSync("examples/data/turkiye-old-ages/turkiye-old-ages.csv", "utf8"));
    for (const each of SEX_YEARS) {
      const { sex, year } = each;
      const origin = sex === "male" ? 79 : 75;
      const selection = `
        laws: lawRanking(year: ${year}, originAge: ${origin}) { law ${FIT} inflectionAge }
        weibull: lawFit(year: ${year}, law: WEIBULL, originAge: -0.5) { ${FIT} }
        kannisto: lawFit(year: ${year}, law: KANNISTO) { lifeTable { columns { age ex } } }
        lifeTable(year: ${year}, options: { closureLaw: { law: KANNISTO, fromAge: 80 } }) { lifeExpectancy(age: 80) }`;
      results.set(each, await api.mortality("TR-OLD", sex.toUpperCase(), selection));
    }
  });
  const fitOf = (each, law) => results.get(each).laws.find((fit) => fit.law === law.toUpperCase());

  test.each([
    ["gompertz", 4e-5],
    ["makeham", 4e-5],
    ["kannisto", 4e-5],
    ["beard", 3e-4],
    ["weibull", 3e-4],
  ])("least squares gives her %s parameters in all 28 sex-years", (law, tolerance) => {
    const rows = printed("menekse-2024/law_parameters");
    for (const each of SEX_YEARS) {
      const [row] = where(rows, { ...each, law });
      const { parameters } = fitOf(each, law);
      expectWithin(
        column(parameters, "value"),
        parameters.map(({ name }) => row[name]),
        tolerance,
        JSON.stringify(each),
      );
    }
  });

  test("every fit converges, with a squared error no larger than she prints", () => {
    const rows = printed("menekse-2024/law_fit_statistics");
    for (const each of SEX_YEARS) {
      for (const { law, sse, aic } of where(rows, each)) {
        // Her Weibull statistics belong to the middle of each age, and her Kannisto AIC counts three parameters.
        const fit = law === "weibull" ? results.get(each).weibull : fitOf(each, law);
        expect(fit.converged).toBe(true);
        expect(fit.sse).toBeLessThanOrEqual(sse + 1e-6);
        if (law !== "perks") expectWithin(fit.aic, law === "kannisto" ? aic - 2 : aic, 2e-3, `${law} ${each.year}`);
      }
    }
  });

  test("Perks's law reaches the minimum that hers stopped short of, and ranks first", () => {
    const [best] = results.get(SEX_YEARS.at(-1)).laws;
    expect(best.law).toBe("PERKS");
    expectWithin(best.sse, 0.001299, 1e-6);
  });

  test("Kannisto's curve gives her life expectancies, and her inflection ages less a year", () => {
    const [expectancies, inflections] = ["life_expectancy", "kannisto_inflection_age"].map((name) =>
      printed(`menekse-2024/${name}`),
    );
    for (const each of SEX_YEARS) {
      const { kannisto, lifeTable } = results.get(each);
      const { age, ex } = kannisto.lifeTable.columns;
      // She altered the rates of men in 2015; this is what her parameters give.
      const rows = each.sex === "male" && each.year === 2015 ? [{ age: 80, ex: 6.541154 }] : where(expectancies, each);
      expectWithin(
        rows.map((row) => ex[age.indexOf(row.age)]),
        column(rows, "ex"),
        1.2e-3,
      );
      expectWithin(lifeTable.lifeExpectancy, rows[0].ex, 1.2e-3);
      expectWithin(fitOf(each, "kannisto").inflectionAge, where(inflections, each)[0].phi - 1, 5e-3);
    }
  });

  test("men's mean ageing rate is highest at 81", async () => {
    const { ageingRates } = await api.mortality("TR-OLD", "MALE", "ageingRates { age rate }");
    const [highest] = ageingRates.toSorted((a, b) => b.rate - a.rate);
    expectWithin([highest.age, highest.rate], [81, 0.1196], 5e-5);
  });

  test("a table of these rates says that the ages above them are modelled", async () => {
    const { lifeTable } = await api.mortality("TR-OLD", "MALE", "lifeTable(year: 2022) { warnings { code } }");
    expect(codesOf(lifeTable.warnings)).toEqual(["OLD_AGES_EXTRAPOLATED", "SHOCK_YEAR"]);
  });
});

describe("Torun (2014)", () => {
  test.each([
    ["male", 2000, 0.032962],
    ["female", 2000, 0.030091],
    ["male", 2008, 0.01346],
    ["female", 2008, 0.00968],
  ])("infant mortality alone gives her West table for %s %i", async (sex, year, q0) => {
    const input = `{ sex: ${sex.toUpperCase()}, level: { infantMortality: ${q0} }, options: { openAge: 80 } }`;
    const { columns } = (await api.query(`{ modelLifeTable(input: ${input}) { columns { qx ax ex } } }`))
      .modelLifeTable;
    const rows = where(printed("torun-2014/west_tables"), { sex, year });
    expectWithin(columns.qx, column(rows, "qx"), 6e-6);
    expectWithin(columns.ax.slice(0, -1), column(rows, "ax").slice(0, -1), 5.1e-4);
    expectWithin(columns.ex, column(rows, "ex"), 0.006);
  });

  test("her surveys give her infant mortality by sex at mid-year", async () => {
    const surveys = [
      { date: "1996-02-29", bothSexes: 0.0427, male: 0.0515, female: 0.0455 },
      { date: "2001-06-30", bothSexes: 0.029, male: 0.039, female: 0.036 },
      { date: "2006-04-30", bothSexes: 0.017, male: 0.028, female: 0.023 },
    ];
    const query = "query ($input: InfantMortalityInput!) { infantMortalityBySex(input: $input) { female male } }";
    const at = (date) => ({ input: { surveys, date, sexRatioAtBirth: 1.064 } });
    const ratesAt = async (date) => Object.values((await api.query(query, at(date))).infantMortalityBySex);
    expectWithin(await ratesAt("2000-06-30"), [0.030091, 0.032962], 5.5e-6);
    expectWithin(await ratesAt("2008-06-30"), [0.00968, 0.01346], 1.6e-5);
    expect((await api.error(query, at("2030-06-30"))).message).toContain("nearer date");
    expect((await api.error(query, at("2008-02-30"))).message).toContain("not a date");
  });

  test("a census and a later register count give her mid-year populations", async () => {
    const counts = where(printed("torun-2014/population_enumerated"), { sex: "male" });
    const file = (year, measure, valueOf, options) => ({
      name: `${measure}-${year}.csv`,
      text: [
        "sex,year,age,value",
        ...where(counts, { year }).map((row) => `male,${year},${row.age},${valueOf(row)}`),
      ].join("\n"),
      measure,
      ...options,
    });
    const people = (row) => row.population_prorated || row.population;
    await api.import(
      [
        file(2000, "POPULATION", people, { censusDate: "2000-10-22" }),
        file(2008, "POPULATION", people, { countDate: "YEAR_END" }),
        ...[2000, 2008].map((year) => file(year, "DEATHS", () => 1000)),
      ],
      { population: "CENSUS" },
    );
    for (const year of [2000, 2008]) {
      const { observations } = await api.mortality("CENSUS", "MALE", `observations(year: ${year}) { exposure }`);
      const rows = where(printed("torun-2014/population_midyear"), { sex: "male", year });
      expectWithin(column(observations, "exposure"), column(rows, "population"), 43.5);
    }
  });
});
