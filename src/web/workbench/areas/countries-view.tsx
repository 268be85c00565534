import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import { useAnswer } from "../api/hooks.js";
import { CreditLine, creditsOf } from "../subject/credit.js";
import { type Population, WithPopulations } from "../subject/populations.js";
import { useChoice } from "../ui/address.js";
import { Segments, YearSlider } from "../ui/controls.js";
import { SEX_NAMES, SEXES } from "../ui/names.js";
import { NoResult } from "../ui/states.js";
import { RankingPanels } from "./ranking.js";
import { worldShapes } from "./world.js";

const COUNTRY_YEARS = graphql(`
  query CountryYears($codes: [String!]!, $sex: Sex!) {
    populations(codes: $codes, first: 1000) {
      nodes { mortality(sex: $sex) { years imports { ...CreditedImport } } }
    }
  }
`);

export function CountriesView(): ReactNode {
  return (
    <WithPopulations>
      {({ populations }) => <Countries populations={populations.filter(({ parent }) => !parent)} />}
    </WithPopulations>
  );
}

/** Ranks the populations that have no parent. It opens on the latest of the years that most of them have. */
function Countries({ populations }: { populations: readonly Population[] }): ReactNode {
  const codes = populations.map(({ code }) => code);
  const sex = useChoice("sex", SEXES);
  const query = useAnswer(COUNTRY_YEARS, { codes, sex: sex.value });
  const found = query.data?.populations?.nodes.flatMap(({ mortality }) => mortality ?? []) ?? [];
  const counts = new Map<number, number>();
  for (const year of found.flatMap(({ years }) => years)) counts.set(year, (counts.get(year) ?? 0) + 1);
  const years = [...counts.keys()].toSorted((a, b) => a - b);
  const most = Math.max(...counts.values());
  const year = useChoice(
    "year",
    years,
    years.findLast((each) => counts.get(each) === most),
  );
  const subject = { sex: sex.value, year: year.value, years, ages: [], hasCounts: false };
  return (
    <>
      <div className="toolbar">
        <Segments label="Sex" {...sex} name={(each) => SEX_NAMES[each]} />
        {years.length > 0 && <YearSlider {...year} />}
      </div>
      {years.length > 0 ? (
        <RankingPanels
          kind="Countries"
          label={SEX_NAMES[sex.value]}
          areas={{ codes }}
          subject={subject}
          shapes={worldShapes(populations)}
        />
      ) : (
        <NoResult query={query} />
      )}
      <CreditLine
        credits={creditsOf(found.flatMap(({ years: own, imports }) => (own.includes(year.value) && imports) || []))}
      />
    </>
  );
}
