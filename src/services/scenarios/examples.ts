import { Refusal } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { createScenario, type ScenarioRequest } from "./write.js";

const DENMARK = { population: "DK", forecast: { to: 2060 }, tags: ["example"] };

const EXAMPLES: readonly ScenarioRequest[] = [
  { ...DENMARK, name: "Denmark: the trend goes on", description: "The recommended forecast, with no adjustment." },
  {
    ...DENMARK,
    name: "Denmark: progress slows",
    description: "The yearly improvement at every age moves to 0.5% by 2035.",
    adjustments: [{ converge: { improvement: 0.005, fullBy: 2035 } }],
  },
  {
    ...DENMARK,
    name: "Denmark: a pandemic, then better care in old age",
    description:
      "Two years with a quarter more deaths from age 60; afterwards the rates from 65 fall by a further 15%.",
    adjustments: [
      { shock: { factor: 1.25, year: 2030, duration: 2, halfLife: 1, ages: { from: 60 } } },
      { scale: { factor: 0.85, ages: { from: 65 }, years: { from: 2033 }, fullBy: 2045 } },
    ],
  },
  {
    ...DENMARK,
    name: "Denmark: fewer early deaths",
    description:
      "The rates at 40-74 fall by a further fifth by 2030. Compare it with the trend for the deaths avoided and the cost of pensions.",
    adjustments: [{ scale: { factor: 0.8, ages: { from: 40, to: 74 }, fullBy: 2030 } }],
  },
  {
    name: "Türkiye: 2008 as observed",
    description: "The observed years, as a baseline.",
    population: "TR-CAUSES",
    tags: ["example"],
  },
  {
    name: "Türkiye: 2008 with fewer cardiovascular deaths",
    description: "2008, with cardiovascular deaths 30% lower.",
    population: "TR-CAUSES",
    adjustments: [{ reduceCause: { cause: "cardiovascular", reduction: 0.3, years: { from: 2008, to: 2008 } } }],
    tags: ["example"],
  },
  {
    name: "Korakaki (2012): Sweden's women to 2010",
    description: "Lee-Carter by sums and regressions, with a random walk from 2004.",
    population: "SE-FIT",
    forecast: {
      origin: 2004,
      to: 2010,
      models: [{ family: "LEE_CARTER", estimator: "SUM_AND_REGRESS", ages: { to: 110 } }],
    },
    tags: ["example", "study"],
  },
  {
    name: "Demircioğlu and Büyükyazıcı (2013): Türkiye's women to 2015",
    description: "Lee-Carter, with an ARIMA(1,1,0) index fitted by backcasting.",
    population: "TR-FIT",
    forecast: {
      to: 2015,
      models: [{ family: "LEE_CARTER" }],
      index: { arima: { p: 1, q: 0, estimator: "UNCONDITIONAL_LEAST_SQUARES" } },
      driftUncertainty: false,
    },
    tags: ["example", "study"],
  },
  {
    name: "Menekşe (2024): Türkiye's old ages to 2050",
    description: "Lee-Carter on the years before the pandemic, closed by a Kannisto curve.",
    population: "TR-OLD",
    forecast: { origin: 2019, to: 2050, models: [{ family: "LEE_CARTER", ages: { from: 80, to: 98 } }] },
    options: { closureLaw: { law: "KANNISTO", ages: { from: 80, to: 98 }, fromAge: 80 } },
    tags: ["example", "study"],
  },
];

/** Needs the example data. Those that exist already are left as they are. */
export async function createExampleScenarios(scope: Scope): Promise<void> {
  const outcomes = await Promise.all(EXAMPLES.map((example) => createScenario(scope, example)));
  const faults = outcomes.flatMap((outcome) => outcome.faults).filter((fault) => fault.code !== "NAME_TAKEN");
  if (faults.length > 0) throw new Refusal(faults);
}
