import { type Quantity, selectYears } from "../../demography/mortality/index.js";
import { under } from "../../services/context/outcome.js";
import { quantityOverYears } from "../../services/mortality/quantities.js";
import { standardOf } from "../../services/mortality/standardisation.js";
import { pathYearValues } from "../../services/mortality/year-values.js";
import { excessDeaths } from "../../services/people/excess.js";
import { compareJointAnnuities, jointAnnuitySeries } from "../../services/people/joint-annuity.js";
import { compareProjections, gapBetween, PopulationProjection, pensionCost } from "../../services/people/projection.js";
import { compareQuantity } from "../../services/scenarios/compare.js";
import type { Resolvers } from "../generated/resolvers.js";
import { finiteOrNull } from "../values.js";

const ageAtExpectancy = (remaining: number): Quantity => ({ kind: "AGE_AT_EXPECTANCY", remaining, age: 0 });

export const people: Resolvers = {
  Mortality: {
    projection: (source, { spec }, scope) => PopulationProjection.of(scope, source, spec).catch(under("spec")),
    ageAtLifeExpectancy: (source, { remaining, ...rest }, scope) =>
      quantityOverYears(scope, source, ageAtExpectancy(remaining), rest),
    async jointAnnuityValue(source, request, scope) {
      const years = selectYears(source.mortality, request.years);
      return pathYearValues(years, await jointAnnuitySeries(scope, source, request, years));
    },
  },
  ObservedMortality: {
    excessDeaths: (source, request, scope) => excessDeaths(scope, source, request),
  },
  Comparison: {
    projections: (comparison, { sex, spec }, scope) => compareProjections(scope, comparison, sex, spec),
    jointAnnuityValue: (comparison, request, scope) => compareJointAnnuities(scope, comparison, request),
    ageAtLifeExpectancy: (comparison, { remaining, ...selection }, scope) =>
      compareQuantity(scope, comparison, ageAtExpectancy(remaining), selection),
    async standardisedRates(comparison, request, scope) {
      const standard = await standardOf(scope, request);
      return compareQuantity(
        scope,
        comparison,
        { kind: "STANDARDISED_RATE", standard, ages: request.ages, age: 0 },
        request,
      );
    },
  },
  PopulationProjection: {
    description: ({ byAge, spec }) => `From ${byAge.description}, to the end of ${spec.to}.`,
    ages: ({ byAge }) => byAge.start.map((_, age) => age),
    startByAge: ({ byAge }) => byAge.start,
    peopleByAge: ({ byAge }) => byAge.people,
    deathsByAge: ({ byAge }) => byAge.deaths,
    people: async (own, request) => pathYearValues(own.years, await own.figure("PEOPLE", request)),
    deaths: async (own, request) => pathYearValues(own.years, await own.figure("DEATHS", request)),
    pension: (own, { terms }) =>
      pensionCost((isDiscounted) => pathYearValues(own.years, own.pension(terms, isDiscounted))),
  },
  ComparedProjection: {
    deathsAvoided: ({ projection, baseline }, request) =>
      gapBetween([baseline, projection], (side) => side.figure("DEATHS", request)),
    yearsGained: ({ projection, baseline }, request) =>
      gapBetween([projection, baseline], (side) => side.figure("PERSON_YEARS", request)),
    extraCost: ({ projection, baseline }, { terms }) =>
      pensionCost((isDiscounted) => gapBetween([projection, baseline], (side) => side.pension(terms, isDiscounted))),
  },
  PensionCost: {
    outlay: (cost) => cost.outlay(),
    presentValue: (cost) => cost.presentValue(),
  },
  Excess: {
    __resolveType: (own) => ("year" in own ? "ExcessDeaths" : "age" in own ? "AgeExcess" : "CauseExcess"),
    excess: ({ observed, expected }) => observed - expected,
    pScore: ({ observed, expected }) => finiteOrNull(observed / expected - 1),
  },
  ExcessDeaths: {
    interval: (own, { level }) => own.interval(level),
    byCause: (own, { causes }) => own.byCause(causes),
  },
};
