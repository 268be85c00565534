import { graphql } from "../../generated/gql.js";
import type { Sex } from "../../generated/graphql.js";
import { type Status, useAnswer } from "../api/hooks.js";
import { type Choice, useChoice } from "../ui/address.js";
import { SEXES } from "../ui/names.js";

const COVERAGE = graphql(`
  query Coverage($population: String!) {
    population(code: $population) {
      TOTAL: mortality(sex: TOTAL) { years causeYears }
      FEMALE: mortality(sex: FEMALE) { years causeYears }
      MALE: mortality(sex: MALE) { years causeYears }
    }
  }
`);

const YEAR_COVERAGE = graphql(`
  query YearCoverage($population: String!, $sex: Sex!, $year: Int!) {
    population(code: $population) {
      code
      mortality(sex: $sex) {
        lifeTable(year: $year) { columns { age } }
        observations(year: $year) { exposure }
      }
    }
  }
`);

/** What a population's data holds, for the chosen sex and year. */
export interface Extent {
  /** The years that can be chosen, ascending. */
  readonly years: readonly number[];
  /** Those of them that have causes of death. */
  readonly causeYears: readonly number[];
  /** Where the life table's intervals start. Empty if the year has no table. */
  readonly ages: readonly number[];
  /** It has deaths and exposure, and not only rates. */
  readonly hasCounts: boolean;
}

interface Coverage {
  readonly sex: Choice<Sex>;
  readonly year: Choice<number>;
  readonly extent: Extent;
  readonly status: Status;
}

/** The sexes, years and ages that a population has rates for, with the sex and year that the address picks. */
export function useCoverage(population: string | undefined, needsCauses = false): Coverage {
  const query = useAnswer(COVERAGE, population === undefined ? null : { population });
  const found = query.data?.population;
  const yearsOf = (sex: Sex, withCauses = needsCauses): number[] => {
    const { years = [], causeYears = [] } = found?.[sex] ?? {};
    return withCauses ? years.filter((year) => causeYears.includes(year)) : years;
  };
  const sex = useChoice(
    "sex",
    SEXES.filter((each) => yearsOf(each).length > 0),
  );
  const years = yearsOf(sex.value);
  const year = useChoice("year", years.toReversed());

  const hasYear = population !== undefined && !query.isLoading && years.length > 0;
  const inYear = useAnswer(YEAR_COVERAGE, hasYear ? { population, sex: sex.value, year: year.value } : null);
  const { code, mortality } = inYear.data?.population ?? {};
  const extent = {
    years,
    causeYears: yearsOf(sex.value, true),
    ages: mortality?.lifeTable?.columns.age ?? [],
    hasCounts: mortality?.observations?.some(({ exposure }) => exposure != null) ?? false,
  };
  // While another year or sex of the same population loads, the previous ages stay, so that the view does not flicker.
  const isLoading = query.isLoading || (hasYear && inYear.isLoading && code !== population);
  // A sex without data gives a field error, which is expected here.
  return { sex, year, extent, status: { ...query, isLoading, errors: found ? [] : query.errors } };
}

export const USUAL_AGES = [0, 15, 40, 65, 80];

/** The age at which to measure life expectancy: the table's first, or a usual one that the table has. */
export function useAge({ ages }: Pick<Extent, "ages">, preferred?: number): Choice<number> {
  const offered = ages.length > 0 ? ages.filter((age, i) => i === 0 || USUAL_AGES.includes(age)) : USUAL_AGES;
  return useChoice(
    "age",
    offered,
    offered.find((age) => age === preferred),
  );
}
