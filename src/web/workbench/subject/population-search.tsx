import { type ReactNode, useState } from "react";
import { plainText } from "../../../common/plain-text.js";
import { TextInput } from "../ui/controls.js";
import { whole } from "../ui/format.js";
import type { Population } from "./populations.js";

const MOST_FOUND = 8;

interface SearchProps {
  readonly label: string;
  readonly populations: readonly Population[];
  readonly onPick: (code: string) => void;
}

/** Finds a population among thousands by part of its name or code. Enter takes the first. */
export function PopulationSearch({ label, populations, onPick }: SearchProps): ReactNode {
  const [text, setText] = useState("");
  const wanted = plainText(text.trim());
  const found = (wanted ? populations : [])
    .map((each) => ({
      ...each,
      at: plainText(each.code) === wanted ? 0 : plainText(`${each.name} ${each.code}`).indexOf(wanted),
    }))
    .filter(({ at }) => at >= 0)
    .toSorted((a, b) => a.at - b.at);
  const pick = (code: string): void => {
    setText("");
    onPick(code);
  };
  return (
    <div
      className="search"
      onKeyDown={(event) => {
        if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
        event.preventDefault();
        if (found.length > 0) pick(found[0].code);
      }}
    >
      <TextInput
        label={label}
        type="search"
        autoComplete="off"
        placeholder="Name or code"
        value={text}
        onChange={setText}
      />
      {wanted && (
        <ul aria-label="Populations found">
          {found.slice(0, MOST_FOUND).map(({ code, name }) => (
            <li key={code}>
              <button type="button" onClick={() => pick(code)}>
                {name} <span className="hint">{code}</span>
              </button>
            </li>
          ))}
          {found.length === 0 && <li className="hint">None matches</li>}
          {found.length > MOST_FOUND && <li className="hint">and {whole(found.length - MOST_FOUND)} more</li>}
        </ul>
      )}
    </div>
  );
}
