// Excess deaths in ordinary years, and the time that the analysts' questions take through the API, uncached.
import { readdirSync } from "node:fs";
import { mean } from "../dist/numerics/arrays.js";
import { dataPath } from "../test/support/reference-folder.js";
import { DENMARK, hasData, importFile } from "./support/data.js";
import { report, timeJob } from "./support/measure.js";
import { withServer } from "./support/server.js";

const IMPORT = "mutation ($input: ImportInput!) { importCreate(input: $input) { userErrors { message } } }";
const INTERVAL = "value interval { lower upper }";
const PREVALENCE = "prevalence: { ages: [0, 65], values: [0.1, 0.4] }";
/** Each round asks of another year, so that nothing is cached. */
const QUESTIONS = {
  "excess deaths of three years, with intervals": (year) =>
    `excessDeaths(years: { from: ${year - 2}, to: ${year} }) { excess interval { lower } }`,
  "standardised rates of every year": (year) => `standardisedRates(years: { to: ${year} }) { ${INTERVAL} }`,
  "healthy life expectancy": (year) => `lifeTable(year: ${year}) { healthyLifeExpectancy(${PREVALENCE}) }`,
  "an annuity on two lives, in every year": (year) =>
    `jointAnnuityValue(terms: { age: 65, interest: 0.02 }, partner: { age: 62 }, years: { to: ${year} }) { value }`,
  "the age at which 15 years remain, in every year": (year) =>
    `ageAtLifeExpectancy(remaining: 15, years: { to: ${year} }) { value }`,
};
const projection = (year) =>
  `forecast(spec: { origin: ${year}, to: ${year + 50} }) { projection { deaths { ${INTERVAL} } people { ${INTERVAL} } } }`;

await withServer(async ({ query }) => {
  const store = (path, population) => query(IMPORT, { input: { files: [importFile(path)], population } });
  const ask = async (code, sex, selection) =>
    (await query(`{ population(code: "${code}") { mortality(sex: ${sex}) { ${selection} } } }`)).population.mortality;
  const time = (selectionOf) => {
    let year = 2012;
    return timeJob(() => ask("TIMED", "FEMALE", selectionOf(year--)), { rounds: 5, warmUp: 2 });
  };
  await store(DENMARK, "TIMED");
  for (const [what, selectionOf] of Object.entries(QUESTIONS))
    report(what, await time(selectionOf), "ms", { under: 300 });
  report("a forecast and projection of 50 years, with intervals", await time(projection), "ms", { under: 1000 });
  if (!hasData("excess deaths are not scored")) return;

  const years = [];
  for (const name of readdirSync(dataPath("series/countries")).filter((each) => each.endsWith(".gz"))) {
    const code = name.split(".")[0];
    await store(dataPath(`series/countries/${name}`), code);
    const known = (await ask(code, "TOTAL", "years")).years;
    for (const from of [2002, 2005, 2008, 2011, 2014, 2017].filter(
      (year) => known.includes(year - 5) && known.includes(year + 2),
    )) {
      const selection = `excessDeaths(years: { from: ${from}, to: ${from + 2} }) { pScore interval { lower upper } }`;
      for (const sex of ["FEMALE", "MALE", "TOTAL"]) years.push(...(await ask(code, sex, selection)).excessDeaths);
    }
  }
  const holds = years.map(({ interval }) => Number(interval.lower <= 0 && interval.upper >= 0));
  report(
    `mean P-score of ${years.length} ordinary years, 2002-2019`,
    100 * mean(years.map(({ pScore }) => pScore)),
    "%",
  );
  report("their 95% intervals that hold zero", 100 * mean(holds), "%");
});
