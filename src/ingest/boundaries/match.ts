import { quote } from "../../common/names.js";
import { invalid } from "../../common/problem.js";
import { groupBy } from "../../numerics/arrays.js";
import { fold } from "../labels/words.js";
import type { Feature, Polygons } from "./geojson.js";

export interface Candidate {
  readonly code: string;
  readonly name: string;
}

export interface GivenMatch {
  readonly feature: number;
  readonly population?: string;
}

export interface MatchedFeature {
  readonly index: number;
  readonly label: string;
  readonly code: string | null;
  readonly suggestions: readonly string[];
}

const SUGGESTIONS = 3;
const MOST_WITH_SUGGESTIONS = 200;

/** The features' populations, and each population's polygons as JSON. Features that are settled on one population are joined. */
export function matchFeatures(
  features: readonly Feature[],
  candidates: readonly Candidate[],
  given: readonly GivenMatch[],
): { features: MatchedFeature[]; boundaries: { code: string; json: string }[] } {
  const settled = checkedMatches(given, features, candidates);
  const owners = groupBy(
    candidates.flatMap(({ code, name }) => [...new Set([code, name].map(keyOf))].map((key) => ({ key, code }))),
    ({ key }) => key,
  );
  // A text that several features have is their country's or their province's, and tells none apart.
  const uses = groupBy(
    features.flatMap(({ texts, polygons }) => (polygons.length > 0 ? [...new Set(texts.map(keyOf))] : [])),
    (key) => key,
  );
  const possible = features.map(({ texts }) => {
    const found = texts
      .map(keyOf)
      .flatMap((key) => (key && uses.get(key)?.length === 1 ? [owners.get(key) ?? []] : []));
    const sure = found.filter((some) => some.length === 1);
    return [...new Set((sure.length > 0 ? sure : found).flat().map(({ code }) => code))];
  });
  const codes = features.map(({ polygons }, i) => {
    if (polygons.length === 0) return null;
    return settled.has(i) ? (settled.get(i) ?? null) : possible[i].length === 1 ? possible[i][0] : null;
  });

  const taken = new Set(codes);
  const free = candidates.filter(({ code }) => !taken.has(code)).map(({ code, name }) => ({ code, key: keyOf(name) }));
  let suggested = 0;
  const suggest = (label: string, index: number): string[] => {
    if (possible[index].length > 1) return possible[index].slice(0, SUGGESTIONS);
    return suggested++ < MOST_WITH_SUGGESTIONS ? nearest(keyOf(label), free) : [];
  };
  const byCode = groupBy([...features.keys()], (i) => codes[i]);
  return {
    features: features.map(({ label }, index) => ({
      index,
      label,
      code: codes[index],
      suggestions: codes[index] ? [] : suggest(label, index),
    })),
    boundaries: [...byCode].flatMap(([code, indices]) => {
      const polygons: Polygons = indices.flatMap((i) => features[i].polygons);
      return code === null ? [] : [{ code, json: JSON.stringify(polygons) }];
    }),
  };
}

function checkedMatches(
  given: readonly GivenMatch[],
  features: readonly Feature[],
  candidates: readonly Candidate[],
): Map<number, string | undefined> {
  const codes = new Set(candidates.map(({ code }) => code));
  for (const [i, { feature, population }] of given.entries()) {
    if (!features[feature])
      throw invalid(`The file's features run from 0 to ${features.length - 1}.`, "matches", `${i}`, "feature");
    if (population !== undefined && !codes.has(population)) {
      throw invalid(
        `${quote(population)} is not among the populations to be matched.`,
        "matches",
        `${i}`,
        "population",
      );
    }
  }
  return new Map(given.map(({ feature, population }) => [feature, population]));
}

function keyOf(text: string): string {
  return fold(text).replace(/[^\p{L}\p{N}]/gu, "");
}

/** By the share of its pairs of letters that a name has too. */
function nearest(key: string, others: readonly { code: string; key: string }[]): string[] {
  const pairs = Array.from({ length: Math.max(0, key.length - 1) }, (_, i) => key.slice(i, i + 2));
  return others
    .map(({ code, key: other }) => ({ code, shared: pairs.filter((pair) => other.includes(pair)).length }))
    .filter(({ shared }) => shared > pairs.length / 2)
    .sort((a, b) => b.shared - a.shared)
    .slice(0, SUGGESTIONS)
    .map(({ code }) => code);
}
