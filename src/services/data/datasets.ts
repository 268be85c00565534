import DataLoader from "dataloader";
import { LRUCache } from "lru-cache";
import {
  type CauseCounts,
  causeCountsOf,
  lackingAllCauses,
  type SexYear,
  sumOfCauses,
} from "../../demography/causes/index.js";
import type { Series } from "../../demography/core/index.js";
import { Dataset } from "../../demography/observed/index.js";
import { groupBy } from "../../numerics/arrays.js";
import type { Database } from "../../store/database.js";
import type { PopulationRecord } from "../../store/populations.js";
import { type CauseKey, readCauseSeries, readCauseYears, readSeries } from "../../store/series.js";
import { share } from "../computing/shared-data.js";
import { observedIn, type SharedDataset } from "../mortality/recipe.js";

/** A revision's all-cause data, ready for this thread and for the workers. */
export class LoadedData {
  readonly dataset: Dataset;
  /** The sexes and years that have causes. */
  readonly causeYears: readonly SexYear[];
  /** The causes of data that is in no database, by sex and year. */
  readonly heldCauses: ReadonlyMap<string, readonly Series[]>;
  private packed?: SharedDataset;

  /** Series of single causes are set apart. Where a sex and year has nothing else, they add up to all causes. */
  constructor(
    readonly record: PopulationRecord,
    series: readonly Series[],
    storedCauseYears?: readonly SexYear[],
  ) {
    const allCause = series.filter((each) => !each.cause);
    const causes = groupBy(
      series.filter((each) => each.cause),
      keyOfYear,
    );
    const given = [...causes.values()].map((own) => ({ sex: own[0].sex, year: own[0].year, own }));
    const sums = lackingAllCauses(given, allCause).map(({ own }) => sumOfCauses(own));
    this.dataset = new Dataset(record.code, [...allCause, ...sums]);
    this.causeYears = storedCauseYears ?? given;
    this.heldCauses = storedCauseYears ? new Map() : causes;
  }

  get shared(): SharedDataset {
    const { code, series } = this.dataset;
    this.packed ??= share(keyOf(this.record), { code, series });
    return this.packed;
  }
}

/** What a cell costs as imported, as packed for the workers, and in the schedules made from it. */
const BYTES_PER_CELL = 32;
const BYTES_PER_CAUSE_CELL = 8;
const BYTES_PER_SERIES = 400;
/** The answer to a query is decoded without a pause. */
const POPULATIONS_PER_QUERY = 25;
/** A year of one sex can have thousands of causes. */
const CAUSE_YEARS_PER_QUERY = 8;

/** Recently used revisions, in memory. They never change, so they need no invalidation. */
export class Datasets {
  private readonly loaded: LRUCache<string, LoadedData>;
  private readonly loading: DataLoader<PopulationRecord, LoadedData, string>;
  private readonly causes: LRUCache<string, CauseCounts>;
  private readonly loadingCauses: DataLoader<CauseKey, Series[], string>;

  constructor(database: Database, memoryBytes: number) {
    this.loaded = new LRUCache({ maxSize: Math.ceil(0.7 * memoryBytes), sizeCalculation: sizeOf });
    this.causes = new LRUCache({ maxSize: Math.ceil(0.3 * memoryBytes), sizeCalculation: sizeOfCauses });
    this.loading = new DataLoader((records) => readData(database, records), {
      cacheKeyFn: keyOf,
      maxBatchSize: POPULATIONS_PER_QUERY,
      batchScheduleFn: setImmediate,
    });
    this.loadingCauses = new DataLoader((keys) => readCauseSeries(database, keys), {
      cacheKeyFn: (key: CauseKey) => JSON.stringify(key),
      maxBatchSize: CAUSE_YEARS_PER_QUERY,
      batchScheduleFn: setImmediate,
    });
  }

  async load(record: PopulationRecord): Promise<LoadedData> {
    const known = this.loaded.get(keyOf(record));
    if (known) return known;
    const data = await this.loading.load(record).finally(() => this.loading.clear(record));
    this.loaded.set(keyOf(record), data);
    return data;
  }

  /** One of the data's `causeYears`, read when it is first asked for. */
  async loadCauses({ record, dataset, heldCauses }: LoadedData, { sex, year }: SexYear): Promise<CauseCounts> {
    const name = `${record.digest} ${keyOfYear({ sex, year })}`;
    const key = { code: record.code, revision: record.revision, sex, year };
    const known = this.causes.get(name);
    if (known) return known;
    const series =
      heldCauses.get(keyOfYear(key)) ??
      (await this.loadingCauses.load(key).finally(() => this.loadingCauses.clear(key)));
    const observed = observedIn(dataset, sex);
    const counts =
      this.causes.get(name) ??
      causeCountsOf(series, observed.years.includes(year) ? observed.period(year).schedule : null);
    this.causes.set(name, counts);
    return counts;
  }
}

async function readData(database: Database, records: readonly PopulationRecord[]): Promise<LoadedData[]> {
  const [series, causeYears] = await Promise.all([readSeries(database, records), readCauseYears(database, records)]);
  const lacking = records.flatMap(({ code, revision }, owner) =>
    lackingAllCauses(causeYears[owner], series[owner]).map((each) => ({ code, revision, owner, ...each })),
  );
  const causes = await readCauseSeries(database, lacking);
  return records.map((record, i) => {
    const own = causes.filter((_, j) => lacking[j].owner === i);
    return new LoadedData(record, [...series[i], ...own.flat()], causeYears[i]);
  });
}

/** Messages name the population, so equal figures under two codes are two datasets. */
function keyOf({ digest, code }: PopulationRecord): string {
  return `${digest} ${code}`;
}

function keyOfYear({ sex, year }: SexYear): string {
  return `${sex} ${year}`;
}

function sizeOf({ dataset }: LoadedData): number {
  return dataset.series.reduce((size, series) => size + BYTES_PER_SERIES + BYTES_PER_CELL * series.values.length, 1);
}

function sizeOfCauses({ rows, ages }: CauseCounts): number {
  return rows.length * (BYTES_PER_SERIES + BYTES_PER_CAUSE_CELL * ages.length);
}
