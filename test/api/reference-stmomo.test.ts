import { beforeAll, expect, test } from "vitest";
import { expectRelative, expectWithin } from "../support/numbers.js";
import { dataFile, describeWithData, expected } from "../support/reference-data.js";
import { useServer } from "../support/server.js";

describeWithData("Poisson Lee-Carter on England and Wales males, against StMoMo", () => {
  const api = useServer();
  const males = (selection) => api.mortality("EW", "MALE", selection);
  beforeAll(() => api.import([dataFile("series/england-wales-male.csv", { lastAge: "CLOSED" })], { population: "EW" }));

  test("the deviance on ages 0-100 is 28750.3079", async () => {
    const { model } = await males("model(spec: { family: LEE_CARTER }) { converged deviance }");
    expect(model.converged).toBe(true);
    expectWithin(model.deviance, 28750.3079, 1e-4);
  });

  test.each([
    [0, 100],
    [55, 89],
  ])("ages %i-%i give its parameters and its forecast of the index", async (from, to) => {
    const peer = expected(`stmomo-lc-ew-${from}-${to}`);
    const { forecast } = await males(`forecast(spec: {
      to: 2061, driftUncertainty: false, models: [{ family: LEE_CARTER, ages: { from: ${from}, to: ${to} } }]
    }) {
      models { ages years ax terms { bx kt } logLikelihood }
      indices { drift variance kt { value interval { lower upper } } }
    }`);
    const [model] = forecast.models;
    expect([model.ages, model.years]).toEqual([peer.fit.ages, peer.fit.years]);
    expectWithin(model.ax, peer.fit.ax, 1e-6);
    expectWithin(model.terms[0].bx, peer.fit.bx, 1e-7);
    expectWithin(model.terms[0].kt, peer.fit.kt, 1e-5);
    expectWithin(model.logLikelihood, peer.fit.loglik, 1e-4);

    const [{ drift, variance, kt }] = forecast.indices;
    expectWithin([drift, variance], [peer.forecast.drift, peer.forecast.sigma2], 1e-5);
    expectWithin(
      kt.map((point) => point.value),
      peer.forecast.kt,
      1e-4,
    );
    expectWithin(
      kt.map((point) => point.interval.lower),
      peer.forecast.lower95,
      1e-4,
    );
    expectWithin(
      kt.map((point) => point.interval.upper),
      peer.forecast.upper95,
      1e-4,
    );
  });

  test.each([
    ["FITTED", "ratesByAgeJumpFit"],
    ["OBSERVED", "ratesByAgeJumpActual"],
  ])("the forecast from %s rates gives its rates", async (jumpOff, column) => {
    const peer = expected("stmomo-lc-ew-0-100").forecast;
    const tables = peer.years.map((year) => `y${year}: lifeTable(year: ${year}) { columns { mx } }`);
    const { forecast } = await males(
      `forecast(spec: { to: 2061, jumpOff: ${jumpOff}, models: [{ family: LEE_CARTER }] }) { ${tables} }`,
    );
    for (const [age, rates] of Object.entries(peer[column])) {
      expectRelative(
        peer.years.map((year) => forecast[`y${year}`].columns.mx[age]),
        rates,
        1e-6,
        `age ${age}`,
      );
    }
  });
});
