import { beforeAll, expect, test } from "vitest";
import { makeForecast } from "../../../src/demography/forecast/make.js";
import { ObservedMortality } from "../../../src/demography/observed/observed.js";
import { expectRelative, expectWithin } from "../../support/numbers.js";
import { describeWithData, expected } from "../../support/reference-data.js";
import { logRatesIn, modelOf, referenceData } from "../../support/simulated.js";

const PEER_NAMES = {
  APC: "APC",
  CBD: "CBD",
  M6: "M6",
  M7: "M7",
  PLAT: "PlatFull",
  PLAT_REDUCED: "Plat",
  RENSHAW_HABERMAN: "RH",
};

describeWithData("age-period-cohort models on England and Wales males, against StMoMo", () => {
  let males;
  let settings;
  beforeAll(() => {
    males = new ObservedMortality(referenceData(["series/england-wales-male.csv"], { lastAge: "CLOSED" })[0], "MALE");
    settings = ["55-89", "0-100"].flatMap((ages) => expected(`stmomo-family-ew-${ages}`).settings);
  });
  const requestOf = (family, { link, clip, ages }) => ({
    family,
    link: link.toUpperCase(),
    minCohortCells: clip + 1,
    ages: { from: ages[0], to: ages.at(-1) },
  });

  test.each(Object.entries(PEER_NAMES))("%s has its likelihood and parameters in every setting", (family, name) => {
    for (const setting of settings) {
      const peer = setting.models[name];
      const model = modelOf(males, requestOf(family, setting));
      expect([model.converged, model.parameterCount, model.cellCount]).toEqual([true, peer.npar, peer.nobs]);
      expectWithin([model.logLikelihood, model.deviance], [peer.loglik, peer.deviance], 1e-3);
      // Along its ridge, parameters a long way apart have the same likelihood to many digits.
      const tolerance = family === "RENSHAW_HABERMAN" ? 0.05 : 1e-5;
      expectWithin(
        model.terms.flatMap(({ kt }) => kt),
        peer.kt.flat(),
        tolerance,
        "kt",
      );
      expectWithin(model.cohort?.gc ?? [], peer.gc?.filter((value) => value !== null) ?? [], tolerance, "gc");
    }
  });

  test.each(Object.entries(PEER_NAMES))("%s has its forecasts at 65 and 85, by either link", (family, name) => {
    for (const setting of settings.filter(({ models }) => models[name].forecast)) {
      const { years, age65, age85 } = setting.models[name].forecast;
      const forecast = makeForecast(males, { to: 2061, models: [requestOf(family, setting)] });
      const rates = [65, 85].flatMap((age) => years.map((year) => Math.exp(logRatesIn(forecast, year)[age - 55])));
      const values = setting.link === "logit" ? rates.map((rate) => rate / (1 + rate / 2)) : rates;
      expectRelative(values, [...age65, ...age85], 1e-3);
    }
  });
});

describeWithData("Renshaw-Haberman from a cold start", () => {
  test.each(["england-wales-male", "france", "spain", "sweden"])("it converges on ages 50-89 of %s", (name) => {
    const [data] = referenceData([`series/${name}.csv`]);
    for (const observed of ["FEMALE", "MALE"].map((sex) => new ObservedMortality(data, sex))) {
      for (const years of observed.years.length > 0 ? [{}, { from: 1950 }, { from: 1980 }] : []) {
        const cells = { ages: { from: 50, to: 89 }, years };
        const model = modelOf(observed, { family: "RENSHAW_HABERMAN", ...cells });
        expect(model.converged).toBe(true);
        // The age-period-cohort model is the special case of a flat bx.
        expect(model.deviance).toBeLessThan(modelOf(observed, { family: "APC", ...cells }).deviance);
      }
    }
  });
});

describeWithData("Renshaw-Haberman where the first steps run far out along the ridge", () => {
  // The least deviances of `deaths ~ cohort + Mult(age, year)` by gnm, from the seeds 1 to 5.
  test.each([
    ["FRATNP", "FEMALE", { from: 55, to: 89 }, 1970, 2464.14239],
    ["KOR", "MALE", { from: 55, to: 89 }, 1970, 633.434929],
    ["LUX", "FEMALE", { from: 60, to: 95 }, 1995, 898.218941],
  ])("reaches gnm's optimum for %s", (code, sex, ages, from, deviance) => {
    const [data] = referenceData([`series/countries/${code}.csv.gz`], { population: code });
    const model = modelOf(new ObservedMortality(data, sex), { family: "RENSHAW_HABERMAN", ages, years: { from } });
    expectWithin(model.deviance, deviance, 1e-3);
  });
});
