import { beforeAll, expect, test } from "vitest";
import { mean, sequence, sum } from "../../src/numerics/arrays.js";
import { expectRelative, expectWithin } from "../support/numbers.js";
import { dataFile, dataRows, describeWithData, expected } from "../support/reference-data.js";
import { useServer } from "../support/server.js";
import { column, tableOf, where } from "../support/studies.js";

describeWithData("life tables and their measures, against textbooks and R packages", () => {
  const api = useServer();
  let france;
  beforeAll(() => {
    france = dataRows("series/france.csv");
  });

  /** Single ages to 100+, under the conventions of the package demography. */
  function frenchInput(sex, year) {
    const rows = where(france, { sex, year });
    const [deaths, exposure] = ["deaths", "exposure"].map((name) => rows.map((row) => Number(row[name]) || 0));
    const options = { openAge: 100, a0: "COALE_DEMENY" };
    return { sex: sex.toUpperCase(), ages: column(rows, "age"), deaths, exposure, options };
  }

  test("Austrian men of 1992 live 72.889 years, as in Preston, Heuveline and Guillot", async () => {
    const rows = dataRows("series/textbook-austria-1992-male.csv");
    const [ages, deaths, exposure, ax] = ["age", "deaths", "exposure", "ax"].map((name) => column(rows, name));
    const { columns } = await tableOf(api, { sex: "MALE", ages, deaths, exposure, ax }, "columns { ex }");
    expectWithin([columns.ex[0], columns.ex[ages.indexOf(65)]], [72.889, 14.971], 5e-4);
  });

  test("annuities and insurances are those of lifecontingencies", async () => {
    for (const { table, interest, ages, ...peer } of expected("annuities").cases) {
      const [, sex, year] = table.split(" ");
      const rows = sex
        ? (await tableOf(api, frenchInput(sex, Number(year)), "rows { age lx }")).rows
        : dataRows(`series/${table}`);
      // The peer lets nobody outlive the year of the last age.
      const input = { ages: sequence(0, rows.length), lx: [...column(rows, "lx"), 0] };
      for (const [i, age] of ages.entries()) {
        const terms = (more = "") => `(terms: { age: ${age}, interest: ${interest}, ${more} })`;
        const ours = await tableOf(
          api,
          input,
          `
          annuityDue: annuity${terms()} annuityImmediate: annuity${terms("timing: ARREARS")}
          annuityDue10: annuity${terms("term: 10")} annuityDueDeferred10: annuity${terms("deferral: 10")}
          annuityDueMonthly: annuity${terms("paymentsPerYear: 12")} wholeLifeInsurance: insurance${terms()}
          term10: insurance${terms("term: 10")} pureEndowment10: insurance${terms("term: 10, paidOn: SURVIVAL")}
          curtateExpectancy(age: ${age})`,
        );
        expectWithin(
          Object.values(ours),
          Object.keys(ours).map((name) => peer[name][i]),
          1e-8,
          `${table} at ${age}`,
        );
      }
    }
  });

  test("the inequality of lifespans is that of LifeIneq", async () => {
    for (const { sex, year, ages, ...peer } of expected("inequality").cases) {
      for (const [i, age] of ages.entries()) {
        const { lifespan } = await tableOf(
          api,
          frenchInput(sex, year),
          `lifespan(age: ${age}) { median interquartileRange
          edagger: eDagger entropy giniAgeAtDeath: gini giniRemainingLife: giniOfRemainingLife sd: standardDeviation theil }`,
        );
        const { median, interquartileRange, ...ours } = lifespan;
        expectRelative(
          Object.values(ours),
          Object.keys(ours).map((name) => peer[name][i]),
          1e-8,
          `${sex} ${year} ${age}`,
        );
        if (age === 0) expectWithin([median, interquartileRange], [peer.medianAtBirth, peer.iqrAtBirth], 0.01);
      }
    }
  });

  test.each([
    ["WHO_2000", "who-2000-2025"],
    ["EUROPE_2013", "european-2013"],
  ])("the %s rate is the mean of the groups' rates under the published weights", async (standard, name) => {
    const groups = where(dataRows("series/standard-populations.csv"), { standard: name });
    const lines = groups.map(({ age }) => `${standard},male,2000,${age},${(age + 1) ** 2},100000`);
    await api.import(["population,sex,year,age,deaths,exposure", ...lines].join("\n"));
    const { it } = await api.mortality(
      standard,
      "MALE",
      `it: standardisedRate(year: 2000, standard: ${standard}) { value }`,
    );
    const weighted = sum(groups.map(({ age, weight }) => (weight * (age + 1) ** 2) / 1e5));
    expectRelative(it.value, weighted / sum(column(groups, "weight")), 1e-12);
  });

  test.each(["North", "South", "East", "West"])(
    "the %s tables follow the United Nations' from age 15",
    async (family) => {
      const tables = dataRows("series/model-life-tables-abridged.csv");
      for (const sex of ["female", "male"]) {
        const rows = where(tables, { family: `CD_${family}`, sex, level: 50 });
        const input = `{ family: ${family.toUpperCase()}, sex: ${sex.toUpperCase()}, level: { lifeExpectancy: 50 } }`;
        const { qx } = (await api.query(`{ modelLifeTable(input: ${input}) { columns { qx } } }`)).modelLifeTable
          .columns;
        expectRelative(
          qx.slice(4, 17),
          sequence(4, 16).map((i) => 1 - rows[i + 1].lx / rows[i].lx),
          0.04,
        );
      }
    },
  );

  test.each([
    ["france", 0.87],
    ["australia", 1.09],
  ])("cut at 75+, %s errs by under 0.3 years in each sex, where 1/M errs by %f", async (country, uncorrected) => {
    const files = ["Deaths", "Exposures"].map((name) => dataFile(`files/hmd/${country}/${name}_1x1.txt`));
    await api.import(files, { population: country });
    const bothSexes = async (options) => {
      const selection = `lifeExpectancy(years: { from: 1970, to: 2019 }, options: { ${options} }) { value }`;
      const series = await Promise.all(["FEMALE", "MALE"].map((sex) => api.mortality(country, sex, selection)));
      return series.flatMap(({ lifeExpectancy }) => column(lifeExpectancy, "value"));
    };
    const whole = await bothSexes("");
    const errorsOf = async (options) => {
      const errors = (await bothSexes(options)).map((value, i) => Math.abs(value - whole[i]));
      return [mean(errors.slice(0, 50)), mean(errors.slice(50))];
    };
    expect(whole).toHaveLength(100);
    expect(Math.max(...(await errorsOf("openAge: 75")))).toBeLessThan(0.3);
    expect(Math.max(...(await errorsOf(`regroupAges: [0 1 ${sequence(5, 75, 5).join(" ")}]`)))).toBeLessThan(0.3);
    expectWithin(mean(await errorsOf("openAge: 75, closure: CONSTANT_RATE")), uncorrected, 0.01);
  });
});
