import type { Fault } from "../../common/problem.js";
import { addPopulations, type CellCounts, compareCells } from "../../demography/core/index.js";
import { readGeoJson } from "../../ingest/boundaries/geojson.js";
import { type Candidate, type GivenMatch, matchFeatures } from "../../ingest/boundaries/match.js";
import type { Guess } from "../../ingest/guesses.js";
import { type NoteCount, Notes } from "../../ingest/notes.js";
import { judgeFigures } from "../../ingest/plausibility.js";
import { reviewQuality } from "../../ingest/quality.js";
import { type Incoming, readSources } from "../../ingest/read-files.js";
import type { Selection, SourceFile } from "../../ingest/source.js";
import type { ImportedFile } from "../../store/imports.js";
import type { PackedSlot } from "../../store/slots.js";
import { sha256 } from "../computing/digest.js";
import { type Bundle, bundle, slotsIn } from "../imports/bundle.js";
import { pack, unpack } from "../imports/packing.js";

export interface Reading extends Incoming<Bundle[number]> {
  readonly files: readonly ImportedFile[];
}

export function readFiles({ files, selection }: { files: readonly SourceFile[]; selection: Selection }): Reading {
  const incoming = readSources(files, selection, (slots) => bundle(slots.map(pack)));
  return {
    ...incoming,
    files: incoming.formats.map((format, i) => ({ name: files[i].name, format, sha256: sha256(files[i].bytes) })),
  };
}

export function reviewImport({
  populations,
}: {
  populations: readonly {
    code: string;
    stored: Bundle;
    added: Bundle;
    guesses: readonly Guess[];
  }[];
}): { counts: NoteCount[]; faults: Fault[] } {
  const notes = new Notes();
  const faults: Fault[] = [];
  for (const { code, stored, added, guesses } of populations) {
    const [old, fresh] = [stored, added].map((slots) =>
      [...slotsIn(slots)].flatMap((slot) => (slot.byCause ? [] : unpack(slot).series)),
    );
    faults.push(...judgeFigures(code, { stored: old, added: fresh, guesses }, notes));
    reviewQuality(code, old, fresh, notes);
  }
  // One wrong guess spoils every population of its file, and one refusal says so.
  return { counts: notes.counts, faults: faults.slice(0, 1) };
}

export function compareSlots({ pairs }: { pairs: readonly (readonly [PackedSlot, PackedSlot])[] }): CellCounts[] {
  return pairs.map(([before, after]) => compareCells(unpack(before).series, unpack(after).series));
}

export function sumPopulations({ parts }: { parts: readonly (readonly PackedSlot[])[] }): Bundle {
  return bundle(addPopulations(parts.map((slots) => slots.map(unpack))).map(pack));
}

export function matchBoundaries(input: {
  geojson: string;
  candidates: readonly Candidate[];
  matches: readonly GivenMatch[];
}): ReturnType<typeof matchFeatures> {
  return matchFeatures(readGeoJson(input.geojson), input.candidates, input.matches);
}
