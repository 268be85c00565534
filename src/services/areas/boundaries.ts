import { checkText } from "../../common/names.js";
import type { Polygons } from "../../ingest/boundaries/geojson.js";
import type { GivenMatch, MatchedFeature } from "../../ingest/boundaries/match.js";
import { readBoundaries, saveBoundaries } from "../../store/boundaries.js";
import { listPopulationCodes } from "../../store/population-lists.js";
import { type Outcome, under, write } from "../context/outcome.js";
import { Scope } from "../context/scope.js";
import { checkFilter, getNewest, getPopulation, MOST_CHOSEN, type Population } from "../data/populations.js";
import { LONGEST_SOURCE } from "../imports/create.js";

export interface Boundary {
  readonly geometry: { readonly type: "MultiPolygon"; readonly coordinates: Polygons };
  readonly source: string | null;
}

export interface BoundariesRequest {
  readonly geojson: string;
  readonly parent?: string;
  readonly level?: string;
  readonly source?: string;
  readonly matches?: readonly GivenMatch[];
  readonly dryRun?: boolean;
}

/** About what one coordinate takes in JSON. */
const CHARACTERS_PER_VALUE = 10;

export async function boundaryOf(scope: Scope, { code }: Population): Promise<Boundary | null> {
  const found = await scope.load(readBoundaries, code);
  if (!found) return null;
  scope.budget.spendValues(found.json.length / CHARACTERS_PER_VALUE / 2);
  return { geometry: { type: "MultiPolygon", coordinates: JSON.parse(found.json) as Polygons }, source: found.source };
}

export function importBoundaries(scope: Scope, request: BoundariesRequest): Promise<Outcome<MatchedFeature[]>> {
  return write(scope, "ADMIN", async () => {
    const { geojson, parent, level, source, matches = [], dryRun } = request;
    const { database, computer } = scope.services;
    checkFilter({ parent, level });
    checkText(source ?? "", LONGEST_SOURCE, "The source", "source");
    if (parent !== undefined) await getPopulation(scope, { code: parent }).catch(under("parent"));
    const codes = await listPopulationCodes(database, { parent, level }, { size: MOST_CHOSEN });
    const candidates = (await getNewest(scope, codes)).map(({ code, name }) => ({ code, name }));
    const { features, boundaries } = await computer.run("matchBoundaries", { geojson, candidates, matches });
    if (!dryRun) await saveBoundaries(database, boundaries, source || null);
    return features;
  });
}
