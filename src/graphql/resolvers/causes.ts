import { widthAt } from "../../demography/ages.js";
import { type CauseColumns, causeColumns } from "../../demography/causes/columns.js";
import { type Cause, probabilityOfDying } from "../../demography/causes/decrement.js";
import { type BeforeAndAfter, gainAt, gainWithin, meanGain, openIntervalGain } from "../../demography/causes/gains.js";
import { onRequestedAges } from "../../demography/life-table/abridge.js";
import type { Conventions } from "../../demography/life-table/conventions.js";
import { chargeForCauses, type DecrementView, decrementTable } from "../../services/causes/decrement.js";
import { causeYearsOf } from "../../services/causes/registration.js";
import type { Resolvers } from "../generated/resolvers.js";

export type DecrementTableParent = DecrementView;
export type CauseDecrementParent = DecrementView & { readonly cause: Cause };
export type CauseColumnsParent = CauseColumns;
export type ReducedMortalityParent = BeforeAndAfter & { readonly conventions: Conventions };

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
