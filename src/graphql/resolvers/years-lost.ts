import { within } from "../../common/problem.js";
import { deathsIn, isNet, rebin, standardisedLoss, yearsWithDisability } from "../../demography/causes/index.js";
import { STANDARDS, widthAt } from "../../demography/core/index.js";
import { onRequestedAges } from "../../demography/life-table/index.js";
import { sum } from "../../numerics/arrays.js";
import { yearsOfLifeLost } from "../../services/causes/years-lost.js";
import type { Resolvers } from "../generated/resolvers.js";
import { finiteOrNull } from "../values.js";

export const yearsLost: Resolvers = {
  DecrementTable: {
    yearsOfLifeLost: (view, { options }, scope) => yearsOfLifeLost(scope, view, null, options),
  },
  CauseDecrement: {
    yearsOfLifeLost: (view, { options }, scope) => yearsOfLifeLost(scope, view, view.cause, options),
  },
  YearsOfLifeLost: {
    total: ({ lost }) => sum(lost.years),
    deaths: ({ lost }) => sum(lost.deaths),
    perDeath: ({ lost }) => finiteOrNull(sum(lost.years) / sum(lost.deaths)),
    positiveTotal: ({ lost }) => sum(lost.years.filter((years) => years > 0)),
    disabilityAdjusted({ lost, rules }, { disability }) {
      const withDisability = within(["disability"], () => yearsWithDisability(disability, rules));
      return { total: sum(lost.years) + withDisability, withDisability };
    },
    share({ lost, cause, lostToAll, rules }) {
      if (isNet(rules.valuation)) return null;
      const own = sum(lost.years);
      return finiteOrNull(own / (cause ? lostToAll() : own));
    },
    crudeRate: ({ lost }) => lost.exposure && finiteOrNull(sum(lost.years) / sum(lost.exposure)),
    standardisedRate: ({ lost }, { standard }) => standardisedLoss(lost, STANDARDS[standard]),
    rows({ lost, decrement, conventions }) {
      const shown = onRequestedAges(decrement.table, conventions);
      const [deaths, years] = [lost.deaths, lost.years].map(rebin(lost, deathsIn(shown)));
      return shown.ages.map((age, i) => ({ age, width: widthAt(shown, i), deaths: deaths[i], yearsLost: years[i] }));
    },
    warnings: ({ rules }) => rules.standard?.warnings ?? [],
  },
};
