import type { ReactNode } from "react";
import { graphql } from "../../generated/gql.js";
import type { Sex } from "../../generated/graphql.js";
import { type Status, useAnswer } from "../api/hooks.js";
import { type Choice, changeAddress, useAddress, useChoice } from "./address.js";
import { Segments, Select } from "./controls.js";
import { SEX_NAMES } from "./format.js";
import { type Population, PopulationSelect, WithPopulations } from "./populations.js";
import { Empty, NoResult } from "./states.js";

const COVERAGE = graphql(`
  query Coverage($population: String!) {
    population(code: $population) {
      TOTAL: mortality(sex: TOTAL) { years causeYears }
      FEMALE: mortality(sex: FEMALE) { years causeYears }
      MALE: mortality(sex: MALE) { years causeYears }
    }
  }
`);

const SEXES: readonly Sex[] = ["TOTAL", "FEMALE", "MALE"];

/** Whose mortality a view shows. */
export interface Subject {
  readonly population: string;
  readonly sex: Sex;
  readonly year: number;
  /** The years that can be chosen, ascending. */
  readonly years: readonly number[];
  /** Those of them that have causes of death. */
  readonly causeYears: readonly number[];
  /** `Denmark, female`. */
  readonly label: string;
}

/** What a view needs of a population. */
export interface Need {
  /** As in "Denmark has no regions". */
  readonly what: string;
  readonly isMetBy: (population: Population) => boolean;
}

interface PickerProps {
  readonly need?: Need;
  /** The code of the population to open on, where the address names none. */
  readonly opening?: string;
  /** The population whose sexes and years are offered, if not the chosen one. */
  readonly coverageOf?: (population: Population) => string;
  readonly year?: "observed" | "with causes" | "none";
  readonly controls?: (subject: Subject) => ReactNode;
  readonly children: (subject: Subject) => ReactNode;
}

/** The bar that picks a population, a sex and a year, above the panels that show them. */
export function WithSubject(props: PickerProps): ReactNode {
  return (
    <WithPopulations>{(populations) => <PopulationPicker {...props} populations={populations} />}</WithPopulations>
  );
}

function PopulationPicker({ populations, ...props }: PickerProps & { populations: Population[] }): ReactNode {
  const { need, opening, coverageOf, year: yearKind = "observed", controls, children } = props;
  const suitable = populations.filter((each) => need?.isMetBy(each) ?? true);
  const asked = useAddress().get("population");
  const chosen = suitable.find(({ code }) => code === (asked ?? opening)) ?? suitable.at(0);
  const coverage = useCoverage(chosen && (coverageOf?.(chosen) ?? chosen.code), yearKind === "with causes");
  if (!chosen) {
    return <Empty title={`No population has ${need?.what} yet`}>They appear here once they are imported.</Empty>;
  }

  const { sex, year, years, causeYears, status } = coverage;
  const label = `${chosen.name}, ${SEX_NAMES[sex.value ?? "TOTAL"].toLowerCase()}`;
  const subject = { population: chosen.code, sex: sex.value, year: year.value, years, causeYears, label };
  const hasRates = years.length > 0;
  const passedOver = populations.find(({ code }) => code === asked);
  return (
    <>
      <div className="toolbar">
        <PopulationSelect
          populations={suitable}
          value={chosen.code}
          onChange={(population) => changeAddress({ population })}
        />
        {sex.values.length > 0 && <Segments label="Sex" {...sex} name={(each) => SEX_NAMES[each]} />}
        {hasRates && yearKind !== "none" && <Select label="Year" {...year} />}
        {hasRates && controls?.(subject)}
      </div>
      {asked !== null && asked !== chosen.code && (
        <p className="hint" role="status">
          {passedOver ? `${passedOver.name} has no ${need?.what}` : `No population has the code ${asked}`}, so this
          shows {chosen.name}.
        </p>
      )}
      {hasRates && !status.isLoading ? (
        children(subject)
      ) : (
        <NoResult query={status} empty={<NoRates name={chosen.name} />} />
      )}
    </>
  );
}

function NoRates({ name }: { name: string }): ReactNode {
  return (
    <Empty title={`${name} has no death rates for this view yet`}>
      They need deaths together with population counts or exposure, for the same sex and year.
    </Empty>
  );
}

interface Coverage {
  readonly sex: Choice<Sex>;
  readonly year: Choice<number>;
  readonly years: readonly number[];
  readonly causeYears: readonly number[];
  readonly status: Status;
}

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
  // A sex without data answers with an error, which here is no fault.
  return { sex, year, years, causeYears: yearsOf(sex.value, true), status: found ? { ...query, errors: [] } : query };
}
