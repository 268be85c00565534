import {
  type CauseColumns,
  causeColumns,
  gainAt,
  gainWithin,
  meanGain,
  openIntervalGain,
  probabilityOfDying,
} from "../../demography/causes/index.js";
import { widthAt } from "../../demography/core/index.js";
import { onRequestedAges } from "../../demography/life-table/index.js";
import { sum } from "../../numerics/arrays.js";
import { chargeForCauses, decrementTable } from "../../services/causes/decrement.js";
import { causeYearsOf } from "../../services/causes/registration.js";
import { causeRateIn } from "../../services/mortality/standardisation.js";
import type { Resolvers } from "../generated/resolvers.js";
import type { CauseDecrementParent } from "../parents.js";
import { finiteOrNull } from "../values.js";

export const causes: Resolvers = {
  Mortality: {
    decrementTable: (source, request, scope) => decrementTable(scope, source, request),
  },
  ObservedMortality: {
    causeYears: (source) => causeYearsOf(source),
  },
  DecrementTable: {
    lifeTable: ({ decrement, conventions }) => onRequestedAges(decrement.table, conventions),
    causes: (view) => view.decrement.causes.map((cause) => ({ ...view, cause })),
    cause(view, { code }, scope) {
      chargeForCauses(scope, view.decrement.registration);
      return { ...view, cause: view.decrement.cause(code) };
    },
    reduced({ decrement, conventions }, { causes: cuts }, scope) {
      chargeForCauses(scope, decrement.registration, cuts.length);
      return { ...decrement.reducedTogether(cuts), conventions };
    },
    deaths: ({ decrement }) => decrement.totalDeaths(),
    list: ({ decrement }) => decrement.partition.list,
    causeYear: ({ decrement }) => decrement.registration.year,
    coverage: ({ decrement }) => decrement.registration.coverage,
    illDefinedShare: ({ decrement }) => decrement.registration.illDefinedShare,
    warnings: ({ decrement }) => decrement.warnings,
  },
  CauseDecrement: {
    code: ({ cause }) => cause.group.code,
    name: ({ cause }) => cause.group.name,
    deaths: ({ decrement, cause }) => decrement.totalDeaths(cause),
    children(view, _, scope) {
      chargeForCauses(scope, view.decrement.registration);
      return view.decrement.childrenOf(view.cause).map((cause) => ({ ...view, cause }));
    },
    crudeRate: ({ decrement, cause }) =>
      decrement.tally.exposure && finiteOrNull(decrement.totalDeaths(cause) / sum(decrement.tally.exposure)),
    standardisedRate: (view, request, scope) => causeRateIn(scope, view, request),
    recordedDeaths: ({ decrement, cause }) => decrement.recordedDeathsOf(cause),
    share: ({ decrement, cause }) => decrement.shareOf(cause),
    probabilityOfDying: ({ decrement, cause }, { age }) => probabilityOfDying(decrement.table, cause.shares, age),
    lifeExpectancyGain: ({ decrement, cause }, { age, reduction }) =>
      gainAt(decrement.reduced(cause, { reduction }), age),
    reduced: ({ decrement, cause, conventions }, cut) => ({ ...decrement.reduced(cause, cut), conventions }),
    actingAlone: ({ decrement, cause, conventions }) => onRequestedAges(decrement.actingAlone(cause), conventions),
    columns: columnsOf,
    rows(parent) {
      const columns = columnsOf(parent);
      return columns.ages.map((age, i) => ({
        age,
        width: widthAt(columns, i),
        deaths: columns.deaths[i],
        share: columns.share[i],
        mx: columns.mx[i],
        qx: columns.qx[i],
        dx: columns.dx[i],
        lx: columns.lx[i],
        qxAlone: columns.qxAlone[i],
        lxAlone: columns.lxAlone[i],
        qxRemoved: columns.qxRemoved[i],
      }));
    },
    warnings: ({ decrement, cause }) => decrement.warningsOf(cause),
  },
  CauseColumns: {
    age: (columns) => columns.ages,
    width: (columns) => columns.ages.map((_, i) => widthAt(columns, i)),
  },
  ReducedMortality: {
    lifeTable: ({ after, conventions }) => onRequestedAges(after, conventions),
    lifeExpectancyGain: (tables, { age }) => gainAt(tables, age),
    openIntervalGain: (tables, { age }) => openIntervalGain(tables, age),
    meanGain: (tables, { ages }) => meanGain(tables, ages),
    gainWithin: (tables, { ages }) => gainWithin(tables, ages),
  },
};

function columnsOf({ decrement, cause, conventions }: CauseDecrementParent): CauseColumns {
  return causeColumns(decrement, cause, onRequestedAges(decrement.table, conventions));
}
