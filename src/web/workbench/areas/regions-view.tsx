import type { MultiPolygon } from "geojson";
import { type ReactNode, useMemo } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { LevelSelect } from "../subject/level-select.js";
import { regionsByLevel } from "../subject/levels.js";
import { type Population, WithPopulations } from "../subject/populations.js";
import { type Subject, WithSubject } from "../subject/subject.js";
import { addressOf, changeAddress, useAddress } from "../ui/address.js";
import { RankingPanels } from "./ranking.js";
import { flatShapes } from "./shapes.js";

const BOUNDARIES = graphql(`
  query Boundaries($parent: String!, $level: String) {
    population(code: $parent) { regions(level: $level) { code boundary { geometry source } } }
  }
`);

export function RegionsView(): ReactNode {
  const asked = useAddress().get("level");
  return (
    <WithPopulations>
      {({ populations }) => {
        const parents = new Set(populations.map(({ parent }) => parent?.code));
        const chosenOf = (code: string): { level: string; levels: string[]; regions: Population[] } => {
          const all = regionsByLevel(populations, code);
          const [level, regions] = all.find(([each]) => each === asked) ?? all[0];
          return { level, levels: all.map(([each]) => each), regions };
        };
        return (
          <WithSubject
            need={{ what: "regions", isMetBy: ({ code }) => parents.has(code) }}
            shows="regions"
            coverageOf={({ code }) => chosenOf(code).regions[0].code}
            controls={({ population }) => {
              const { level, levels } = chosenOf(population);
              return (
                <LevelSelect
                  value={level}
                  values={levels}
                  onChange={(each) => changeAddress({ level: each, year: null })}
                />
              );
            }}
          >
            {(subject) => <Regions subject={subject} {...chosenOf(subject.population)} />}
          </WithSubject>
        );
      }}
    </WithPopulations>
  );
}

function Regions({
  subject,
  level,
  regions,
}: {
  subject: Subject;
  level: string;
  regions: readonly Population[];
}): ReactNode {
  const areas = level ? { parent: subject.population, level } : { codes: regions.map(({ code }) => code) };
  const { data, isLoading } = useAnswer(BOUNDARIES, { parent: subject.population, level: level || null });
  const shapes = useMemo(() => {
    const found = (data?.population?.regions ?? []).flatMap(({ code, boundary }) =>
      boundary ? { code, ...boundary } : [],
    );
    if (found.length === 0) return undefined;
    const credits = new Set(found.flatMap(({ source }) => source ?? []));
    return flatShapes(new Map(found.map(({ code, geometry }) => [code, geometry as MultiPolygon])), [...credits]);
  }, [data]);
  return (
    <>
      <RankingPanels
        kind="Regions"
        label={subject.label}
        whole={subject.name}
        areas={areas}
        subject={subject}
        shapes={shapes}
      />
      {!shapes && !isLoading && (
        <p className="hint">
          For a map,{" "}
          <Link href={addressOf("/data/boundaries", { population: subject.population })}>
            import these regions' boundaries
          </Link>
          .
        </p>
      )}
    </>
  );
}
