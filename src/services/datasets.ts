import DataLoader from "dataloader";
import { LRUCache } from "lru-cache";
import { Dataset } from "../demography/observed/dataset.js";
import type { Series } from "../demography/series.js";
import type { Database } from "../store/database.js";
import type { PopulationRecord } from "../store/populations.js";
import { readSeries } from "../store/series.js";
import type { SharedDataset } from "./recipe.js";
import { share } from "./shared-data.js";

/** A revision's data, ready for this thread and for the workers. */
export class LoadedData {
  readonly dataset: Dataset;
  private packed?: SharedDataset;

  constructor(
    private readonly record: PopulationRecord,
    series: readonly Series[],
  ) {
    this.dataset = new Dataset(record.code, series);
  }

  get shared(): SharedDataset {
    const { code, series } = this.dataset;
    this.packed ??= share(keyOf(this.record), { code, series });
    return this.packed;
  }
}

/** What a cell costs as imported, as packed for the workers, and in the schedules made from it. */
const BYTES_PER_CELL = 32;
const BYTES_PER_SERIES = 400;
const POPULATIONS_PER_QUERY = 100;

/** Recently used revisions, in memory. They never change, so they need no invalidation. */
export class Datasets {
  private readonly loaded: LRUCache<string, LoadedData>;
  private readonly loading: DataLoader<PopulationRecord, LoadedData, string>;

  constructor(database: Database, memoryBytes: number) {
    this.loaded = new LRUCache({ maxSize: memoryBytes, sizeCalculation: sizeOf });
    this.loading = new DataLoader(
      async (records) => (await readSeries(database, records)).map((series, i) => new LoadedData(records[i], series)),
      { cacheKeyFn: keyOf, maxBatchSize: POPULATIONS_PER_QUERY },
    );
  }

  async load(record: PopulationRecord): Promise<LoadedData> {
    const known = this.loaded.get(keyOf(record));
    if (known) return known;
    const data = await this.loading.load(record).finally(() => this.loading.clear(record));
    this.loaded.set(keyOf(record), data);
    return data;
  }
}

/** Messages name the population, so equal figures under two codes are two datasets. */
function keyOf({ digest, code }: PopulationRecord): string {
  return `${digest} ${code}`;
}

function sizeOf({ dataset }: LoadedData): number {
  return dataset.series.reduce((size, series) => size + BYTES_PER_SERIES + BYTES_PER_CELL * series.values.length, 1);
}
