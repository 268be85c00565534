// What stands behind each of the schema's types: a resolver of `Foo` is handed a `FooParent`. codegen.js reads this file.

import type {
  Cause,
  CauseColumns,
  CauseContribution,
  CauseGroup,
  CauseList,
  ReducedMortality,
} from "../demography/causes/index.js";
import type { AgeTrend } from "../demography/forecast/index.js";
import type { Conventions, Lifespan, LifeTable, TableMethod } from "../demography/life-table/index.js";
import type { LeeCarterOptions } from "../demography/models/index.js";
import type { MortalityRatio, StandardisedRate } from "../demography/observed/index.js";
import type { ExcessRow } from "../demography/people/index.js";
import type { MatchedFeature } from "../ingest/boundaries/match.js";
import type { RankingRow } from "../services/areas/ranking.js";
import type { Decomposition } from "../services/causes/decomposition.js";
import type { DecrementView } from "../services/causes/decrement.js";
import type { LossView } from "../services/causes/years-lost.js";
import type { Page } from "../services/context/pages.js";
import type { Coverage } from "../services/data/coverage.js";
import type { Population } from "../services/data/populations.js";
import type { StoredSeries } from "../services/data/stored-series.js";
import type { AgeTrends } from "../services/forecasts/age-trends.js";
import type { IndexForecast, SourcedModel } from "../services/forecasts/forecasts.js";
import type { Change } from "../services/imports/changes.js";
import type { Import } from "../services/imports/history.js";
import type { Job } from "../services/jobs/jobs.js";
import type { FittedLaw } from "../services/mortality/life-tables.js";
import type { MortalitySource } from "../services/mortality/source.js";
import type { YearValue } from "../services/mortality/year-values.js";
import type { Excess, ExcessDeaths } from "../services/people/excess.js";
import { type ComparedProjection, type PensionCost, PopulationProjection } from "../services/people/projection.js";
import type { Comparison } from "../services/scenarios/compare.js";
import type { ComparedDecomposition } from "../services/scenarios/explain.js";
import type { Outturn } from "../services/scenarios/outturn.js";
import type { Scenario } from "../services/scenarios/read.js";

export type CauseListParent = CauseList;

export type DecrementTableParent = DecrementView;
export type CauseDecrementParent = DecrementView & { readonly cause: Cause };
export type CauseColumnsParent = CauseColumns;
export type ReducedMortalityParent = ReducedMortality & { readonly conventions: Conventions };

export type YearValueParent = YearValue;

export type ComparisonParent = Comparison;
export type ComparedDecompositionParent = ComparedDecomposition;

export type DecompositionParent = Decomposition;
export type CauseContributionParent = CauseContribution;

export type ForecastParent = MortalitySource;
export type IndexForecastParent = IndexForecast;
export type AgeTrendsParent = AgeTrends;
export type AgeTrendParent = AgeTrend;
export type TimeSeriesFitParent = IndexForecast | AgeTrend;

export type ImportParent = Import;
export type ImportConnectionParent = Page<Import>;
export type PopulationChangeParent = Change;

export type JobParent = Job;
export type JobConnectionParent = Page<Job>;

export type LawFitParent = FittedLaw;

export type LifespanParent = Lifespan;

export type LifeTableParent = LifeTable;
export type LifeTableColumnsParent = LifeTable;
export type LifeTableMethodParent = TableMethod;

export type FittedModelParent = SourcedModel & LeeCarterOptions;
export type CauseMortalityParent = MortalitySource;

export type MortalityParent = MortalitySource;
export type ObservedMortalityParent = MortalitySource;

export type StandardisedRateParent = StandardisedRate;

export type PopulationParent = Population;
export type PopulationConnectionParent = Page<Population>;

export type StoredSeriesParent = StoredSeries;
export type CoverageParent = Coverage;

export type OutturnParent = Outturn;
export type ScenarioParent = Scenario;
export type ScenarioConnectionParent = Page<Scenario>;
export type AdjustedMortalityParent = MortalitySource;

export type YearsOfLifeLostParent = LossView;
export type RankingRowParent = RankingRow;
export type PopulationProjectionParent = PopulationProjection;
export type ComparedProjectionParent = ComparedProjection;
export type PensionCostParent = PensionCost;
export type ExcessDeathsParent = ExcessDeaths;
export type AgeExcessParent = ExcessRow;
export type CauseExcessParent = Excess & Pick<CauseGroup, "code" | "name">;
export type MortalityRatioParent = MortalityRatio;
export type ExcessParent = Excess;
export type BoundaryFeatureParent = MatchedFeature;
export type WarningParent = { readonly code: string; readonly message: string; readonly others?: readonly string[] };
