import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { CreditedImportFragment, Sex } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";

const CREDIT = graphql(`
  query Credit($population: String!, $sex: Sex!, $year: Int!, $causes: Boolean!, $regions: Boolean!) {
    population(code: $population) {
      ...Credits
      regions @include(if: $regions) { ...Credits }
    }
  }

  fragment Credits on Population {
    mortality(sex: $sex) {
      ofYear: imports(years: { from: $year, to: $year }, withCauses: $causes) { ...CreditedImport }
      ofAll: imports(withCauses: $causes) { ...CreditedImport }
    }
  }

  fragment CreditedImport on Import {
    id
    source
  }
`);

interface CreditProps {
  readonly population: string;
  readonly sex: Sex;
  readonly year: number;
  /** The view is of that year, so its sources are told apart from those of the others. */
  readonly isOfYear: boolean;
  readonly causes: boolean;
  readonly regions: boolean;
}

/** The imports' distinct sources. One without a source is listed too, or its figures would seem to be the others'. */
export function creditsOf(imports: readonly CreditedImportFragment[]): string[] {
  return [...new Set(imports.map(({ id, source }) => source || `Not stated (import ${id})`))];
}

export function CreditLine({ label = "Source", credits }: { label?: string; credits: readonly string[] }): ReactNode {
  return credits.length > 0 && <p className="hint credit">{`${label}: ${credits.join(" · ")}`}</p>;
}

/** The sources of a view's figures. */
export function Credit({ isOfYear, ...variables }: CreditProps): ReactNode {
  const { data, isLoading } = useAnswer(CREDIT, variables);
  const found = isLoading || !data?.population ? [] : [data.population, ...(data.population.regions ?? [])];
  const imports = (years: "ofYear" | "ofAll"): CreditedImportFragment[] =>
    found.flatMap(({ mortality }) => mortality?.[years] ?? []);
  if (!imports("ofAll").some(({ source }) => source)) return null;
  const own = creditsOf(imports(isOfYear ? "ofYear" : "ofAll"));
  const others = creditsOf(imports("ofAll")).filter((credit) => !own.includes(credit));
  return (
    <>
      <CreditLine label={others.length > 0 ? `Source of ${variables.year}` : undefined} credits={own} />
      <CreditLine label="Other years" credits={others} />
    </>
  );
}
