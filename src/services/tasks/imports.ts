import type { Series } from "../../demography/series.js";
import { combine, type Incoming, type IncomingPopulation } from "../../ingest/combine.js";
import { readFile } from "../../ingest/read-file.js";
import type { Selection, SourceFile } from "../../ingest/source.js";
import type { ImportedFile } from "../../store/imports.js";
import type { DigestedSeries } from "../../store/series-changes.js";
import { digestOf, sha256 } from "../digest.js";

export interface DigestedPopulation extends IncomingPopulation {
  readonly series: readonly DigestedSeries[];
}

export interface Reading extends Incoming {
  readonly populations: readonly DigestedPopulation[];
  readonly files: readonly ImportedFile[];
}

export function readFiles({ files, selection }: { files: readonly SourceFile[]; selection: Selection }): Reading {
  const contents = files.map(readFile);
  const incoming = combine(contents, selection);
  return {
    ...incoming,
    populations: incoming.populations.map((population) => ({ ...population, series: population.series.map(digested) })),
    files: contents.map(({ name, format }, i) => ({ name, format, sha256: sha256(files[i].bytes) })),
  };
}

function digested(series: Series): DigestedSeries {
  return { ...series, digest: digestOf(series) };
}
