import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useRef, useState } from "react";
import { Link } from "wouter";
import { faultsOf, forgetAnswers } from "../api/hooks.js";
import { addressOf } from "../ui/address.js";
import { ListInput, TextInput } from "../ui/controls.js";
import { counted } from "../ui/format.js";
import { useLeaveWarning } from "../ui/leave-warning.js";
import { Notices } from "../ui/notices.js";
import { Done } from "../ui/states.js";
import { changesNothing } from "./changes.js";
import { DropZone } from "./drop-zone.js";
import { FileForm } from "./file-form.js";
import { Preview, usePreview } from "./preview.js";
import { type Batch, type Fault, type Outcome, sendImport } from "./send-import.js";

const NOTHING: Batch = { files: [] };

export function ImportView(): ReactNode {
  const [batch, setBatch] = useState(NOTHING);
  const [source, setSource] = useState("");
  const lastId = useRef(0);
  const preview = usePreview(batch);
  const confirm = useMutation({
    mutationFn: () => sendImport({ ...batch, source: source.trim() || undefined }, false),
    onSuccess({ data }) {
      if (!data.import) return;
      setBatch(NOTHING);
      setSource("");
      forgetAnswers();
    },
  });

  const { files } = batch;
  useLeaveWarning(
    files.length === 0
      ? null
      : confirm.isPending
        ? "The import is still under way. Leave it?"
        : "These files have not been imported yet. Leave them?",
  );
  const add = (added: File[]): void => {
    const kept = files.filter(({ file }) => !added.some(({ name }) => name === file.name));
    confirm.reset();
    setBatch({ ...batch, files: [...kept, ...added.map((file) => ({ id: ++lastId.current, file, options: {} }))] });
  };
  const planned = preview.data?.import;
  const faults = preview.data?.userErrors ?? [];
  const faultsOfFile = (index?: number): Fault[] =>
    faults.filter((fault) => fileAtFault(fault, batch) === index).map(located);
  const isReady = planned && !preview.isLoading && !confirm.isPending && !changesNothing(planned.changes);
  const stored = confirm.data?.data.import;
  return (
    <>
      {stored && <Stored changes={stored.changes} />}
      <div className="card">
        <DropZone isSmall={files.length > 0} onFiles={add} />
        {files.length === 0 && <Introduction />}
        {files.map((chosen, i) => (
          <FileForm
            key={chosen.id}
            chosen={chosen}
            format={planned?.files.find(({ name }) => name === chosen.file.name)?.format}
            faults={faultsOfFile(i)}
            onChange={(options) => setBatch({ ...batch, files: files.with(i, { ...chosen, options }) })}
            onRemove={() => setBatch(files.length > 1 ? { ...batch, files: files.toSpliced(i, 1) } : NOTHING)}
          />
        ))}
        {files.length > 0 && (
          <div className="item">
            <Notices kind="error" notices={faultsOfFile(undefined)} />
            <div className="fields filled">
              <TextInput
                label="Store as the population"
                placeholder="The files' code"
                value={batch.population ?? ""}
                onChange={(code) => setBatch({ ...batch, population: code.trim() || undefined })}
              />
              <ListInput
                label="Take only these codes"
                placeholder="All"
                value={batch.only ?? undefined}
                onChange={(only) => setBatch({ ...batch, only })}
              />
              <TextInput label="Credit the figures to" value={source} onChange={setSource} />
            </div>
          </div>
        )}
      </div>
      {files.length > 0 && (
        <Preview query={preview}>
          <button type="button" className="primary" disabled={!isReady} onClick={() => confirm.mutate()}>
            {confirm.isPending ? "Importing…" : "Confirm the import"}
          </button>
          <Notices kind="error" notices={faultsOf(confirm.error, confirm.data?.data)} />
        </Preview>
      )}
    </>
  );
}

/** The index of the file that an error belongs to. Undefined for an error in the options of the whole import. */
function fileAtFault({ field, file }: Fault, { files }: Batch): number | undefined {
  const [, option, position] = field ?? [];
  if (option === "files" && position) return Number(position);
  const index = option && option !== "files" ? -1 : files.findIndex((each) => each.file.name === file);
  return index < 0 ? undefined : index;
}

function located(fault: Fault): Fault {
  return fault.line == null ? fault : { ...fault, message: `Line ${fault.line}: ${fault.message}` };
}

function Stored({ changes }: Pick<NonNullable<Outcome["import"]>, "changes">): ReactNode {
  const first = changes.at(0)?.after;
  return (
    <Done>
      <span>Imported {changes.length === 1 ? first?.name : counted(changes.length, "population")}.</span>
      <div className="buttons">
        {first && <Link href={addressOf("/", { population: first.code })}>Explore {first.name}</Link>}
        <Link href="/import/history">See the history</Link>
      </div>
    </Done>
  );
}

function Introduction(): ReactNode {
  return (
    <div className="pair introduction">
      <div>
        <h2>Hand the file over as it is</h2>
        <p>
          Files from the Human Mortality Database, WHO, Eurostat, the UN, CDC WONDER, ONS and TÜİK are read as they
          come, and so is any ordinary table by age. You see what would change before anything is stored, and every
          import can be undone. It needs an admin key.
        </p>
      </div>
      <div>
        <h2>The plainest table</h2>
        <pre>
          <code>
            {"population,sex,year,age,deaths,exposure\nXX,female,2024,0,98,28400\nXX,female,2024,1-4,17,121900\n…"}
          </code>
        </pre>
      </div>
    </div>
  );
}
