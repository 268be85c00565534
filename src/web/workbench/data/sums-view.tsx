import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import { faultsOf, useChange } from "../api/hooks.js";
import { PopulationSearch } from "../subject/population-search.js";
import { type Population, WithPopulations } from "../subject/populations.js";
import { addressOf } from "../ui/address.js";
import { TextInput } from "../ui/controls.js";
import { FormCard } from "../ui/form-card.js";
import { listed } from "../ui/format.js";
import { Notices } from "../ui/notices.js";
import { Done, Empty } from "../ui/states.js";

const DEFINE_SUM = graphql(`
  mutation DefineSum($input: PopulationSumInput!) {
    populationSum(input: $input) {
      import { warnings { code message } }
      userErrors { code message }
    }
  }
`);

export function SumsView(): ReactNode {
  return <WithPopulations>{({ populations }) => <Sums populations={populations} />}</WithPopulations>;
}

function Sums({ populations }: { populations: readonly Population[] }): ReactNode {
  const [input, setInput] = useState({ code: "", name: "", parts: [] as string[] });
  const define = useChange(DEFINE_SUM, "ADMIN");
  const made = define.data?.populationSum.import;
  const sums = populations.filter(({ parts }) => parts.length > 0);
  const nameOfCode = (code: string): string => populations.find((each) => each.code === code)?.name ?? code;
  const setParts = (parts: string[]): void => setInput({ ...input, parts });
  return (
    <>
      {made && <Done>Stored {define.variables?.input.name ?? define.variables?.input.code}.</Done>}
      <Notices kind="warning" notices={made?.warnings ?? []} />
      {sums.length === 0 ? (
        <Empty title="There are no sums yet">
          A sum adds up the counts of some populations, and follows their imports.
        </Empty>
      ) : (
        <ul className="chosen" aria-label="The stored sums">
          {sums.map(({ code, name, parts }) => (
            <li key={code}>
              <Link href={addressOf("/", { population: code })}>{name}</Link>
              <span className="hint">
                {listed(
                  parts.map((part) => nameOfCode(part.code)),
                  10,
                )}
              </span>
              <div className="actions">
                <button
                  type="button"
                  aria-label={`Change ${name}`}
                  onClick={() => setInput({ code, name, parts: parts.map((part) => part.code) })}
                >
                  Change
                </button>
              </div>
            </li>
          ))}
        </ul>
      )}
      <FormCard
        title="A sum of populations"
        action="Store the sum"
        isBlocked={define.isPending}
        faults={faultsOf(define.error, define.data?.populationSum)}
        onSubmit={() =>
          define.mutate({ input: { ...input, code: input.code.trim(), name: input.name.trim() || undefined } })
        }
      >
        <div className="fields">
          <TextInput label="Code" required value={input.code} onChange={(code) => setInput({ ...input, code })} />
          <TextInput label="Name" value={input.name} onChange={(name) => setInput({ ...input, name })} />
          <PopulationSearch
            label="Add a part"
            populations={populations.filter(({ code }) => !input.parts.includes(code))}
            onPick={(code) => setParts([...input.parts, code])}
          />
        </div>
        <div className="buttons">
          {input.parts.map((code) => (
            <button
              key={code}
              type="button"
              aria-label={`Remove ${nameOfCode(code)}`}
              onClick={() => setParts(input.parts.filter((each) => each !== code))}
            >
              {nameOfCode(code)} ×
            </button>
          ))}
        </div>
      </FormCard>
    </>
  );
}
