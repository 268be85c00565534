import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Sex } from "../../generated/graphql.js";
import { addressOf, changeAddress, useAddress } from "../ui/address.js";
import { Segments, Select, YearSlider } from "../ui/controls.js";
import { SEX_NAMES } from "../ui/names.js";
import { Empty, NoResult } from "../ui/states.js";
import { type Extent, useAge, useCoverage } from "./coverage.js";
import { Credit } from "./credit.js";
import { NoSuchPopulation, NotOnOffer } from "./missing.js";
import { PopulationSelect } from "./population-select.js";
import { type Catalogue, type Population, WithPopulations } from "./populations.js";

/** The population, sex and year that a view shows. */
export interface Subject extends Extent {
  readonly population: string;
  readonly sex: Sex;
  readonly year: number;
  /** `Denmark, female`. */
  readonly label: string;
  readonly name: string;
}

/** What a view needs of a population. */
interface Need {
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
  /** What the view shows beside the population's own death rates, so that it is credited too. */
  readonly shows?: "causes" | "regions";
  readonly controls?: (subject: Subject) => ReactNode;
  readonly children: (subject: Subject) => ReactNode;
}

/** The bar that picks a population, a sex and a year, above the panels that show them. */
export function WithSubject(props: PickerProps): ReactNode {
  return <WithPopulations>{(catalogue) => <SubjectPicker {...props} catalogue={catalogue} />}</WithPopulations>;
}

function SubjectPicker({ catalogue, ...props }: PickerProps & { catalogue: Catalogue }): ReactNode {
  const { populations } = catalogue;
  const { need, opening = catalogue.opening, coverageOf, year: yearKind = "observed", controls, children } = props;
  const suitable = populations.filter((each) => need?.isMetBy(each) ?? true);
  const asked = useAddress().get("population");
  const withCode = (wanted?: string | null): Population | undefined => suitable.find(({ code }) => code === wanted);
  const chosen = asked === null ? (withCode(opening) ?? suitable.at(0)) : withCode(asked);
  const coverage = useCoverage(chosen && (coverageOf?.(chosen) ?? chosen.code), yearKind === "with causes");
  const select = (
    <PopulationSelect
      populations={suitable}
      value={chosen?.code ?? ""}
      onChange={(population) => changeAddress({ population })}
    />
  );
  if (!chosen) {
    if (asked === null)
      return <Empty title={`No population has ${need?.what} yet`}>They appear here once they are imported.</Empty>;
    const lacking = populations.find(({ code }) => code === asked);
    return (
      <>
        <div className="toolbar">{select}</div>
        {lacking ? (
          <Empty title={`${lacking.name} has no ${need?.what}`}>
            {suitable.length > 0 && "The list above has the populations that do."}
          </Empty>
        ) : (
          <NoSuchPopulation code={asked} populations={populations} />
        )}
      </>
    );
  }
  const { sex, year, extent, status } = coverage;
  const label = `${chosen.name}, ${SEX_NAMES[sex.value ?? "TOTAL"].toLowerCase()}`;
  const subject = { ...extent, population: chosen.code, sex: sex.value, year: year.value, label, name: chosen.name };
  const hasRates = extent.years.length > 0;
  return (
    <>
      <div className="toolbar">
        {select}
        {sex.values.length > 0 && <Segments label="Sex" {...sex} name={(each) => SEX_NAMES[each]} />}
        {hasRates &&
          yearKind !== "none" &&
          (props.shows === "regions" ? <YearSlider {...year} /> : <Select label="Year" {...year} />)}
        {hasRates && controls?.(subject)}
      </div>
      {hasRates && !status.isLoading ? (
        <>
          <NotOnOffer name={chosen.name} sex={sex.value} year={yearKind === "none" ? undefined : year.value} />
          {children(subject)}
          <Credit
            population={chosen.code}
            sex={sex.value}
            year={year.value}
            isOfYear={yearKind !== "none"}
            causes={props.shows === "causes"}
            regions={props.shows === "regions"}
          />
        </>
      ) : (
        <NoResult query={status} empty={<NoRates {...chosen} />} />
      )}
    </>
  );
}

export function NoRates({ code, name }: { code?: string; name: string }): ReactNode {
  return (
    <Empty title={`${name} has no death rates yet`}>
      They need deaths together with population counts or exposure, for the same sex and year.{" "}
      <Link href={addressOf("/data", { population: code })}>See what is stored</Link>
    </Empty>
  );
}

/** For a toolbar whose panels share one age. */
export function AgeSelect({ subject }: { subject: Subject }): ReactNode {
  return <Select label="At age" {...useAge(subject)} />;
}
