import { checkName, checkText, quote } from "../../common/names.js";
import { invalid, Problem } from "../../common/problem.js";
import type { ScenarioDefinition } from "../../demography/scenario/index.js";
import * as store from "../../store/scenarios.js";
import { type Outcome, under, write } from "../context/outcome.js";
import type { Scope } from "../context/scope.js";
import { pin } from "./pin.js";
import { type DefinitionRequest, definitionOf } from "./preview.js";
import { getScenario, type Scenario, type ScenarioKey } from "./read.js";

type Labels = Partial<Pick<Scenario, "description" | "tags" | "note">>;

export interface ScenarioRequest extends DefinitionRequest, Labels {
  readonly name: string;
}

/** What is omitted stays as it was. */
export interface ScenarioChanges extends Partial<ScenarioDefinition>, Labels {
  readonly removeForecast?: boolean;
  readonly newestData?: boolean;
}

export interface Revision {
  readonly name: string;
  readonly basedOn: number;
  readonly changes: ScenarioChanges;
}

export interface Copy {
  readonly from: ScenarioKey;
  readonly name: string;
  readonly changes?: ScenarioChanges;
}

const LONGEST_TEXT = 5000;
const MOST_TAGS = 20;

export function createScenario(scope: Scope, request: ScenarioRequest): Promise<Outcome<Scenario>> {
  const { name, description = "", tags = [], note = "" } = request;
  return write(scope, "ANALYST", async (author) => {
    checkName(name, "The scenario's name", "name");
    const labels = checked({ description, tags, note });
    return saveNew(scope, { ...(await pin(scope, definitionOf(request))), ...labels, name, author });
  });
}

export function copyScenario(scope: Scope, { from, name, changes }: Copy): Promise<Outcome<Scenario>> {
  return write(scope, "ANALYST", async (author) => {
    checkName(name, "The scenario's name", "name");
    const original = await getScenario(scope, from).catch(under("from"));
    const note = `Copied from ${quote(original.name)}, version ${original.version}.`;
    const draft = await changed(scope, original, { note, ...changes }).catch(under("changes"));
    return saveNew(scope, { ...draft, name, author });
  });
}

export function reviseScenario(scope: Scope, { name, basedOn, changes }: Revision): Promise<Outcome<Scenario>> {
  return write(scope, "ANALYST", async (author) => {
    const current = await getOpen(scope, name);
    if (current.version !== basedOn) throw conflict(current, basedOn).under("basedOn");
    const draft = await changed(scope, current, changes).catch(under("changes"));
    const saved = await save(scope, { ...draft, name, author }, basedOn);
    if (!saved) throw conflict(await getOpen(scope, name), basedOn).under("basedOn");
    return saved;
  });
}

export function refreshScenario(scope: Scope, name: string): Promise<Outcome<Scenario>> {
  return write(scope, "ANALYST", async (author) => {
    const current = await getOpen(scope, name);
    // The fault lies in the stored definition, which no argument holds.
    const draft = await refreshed(scope, current, author).catch((error: unknown) => {
      if (!(error instanceof Problem)) throw error;
      const message = `The newest data cannot bear its ${error.place.field?.join(".") ?? "definition"}. ${error.message}`;
      throw new Problem(error.code, message, { field: ["name"] });
    });
    const saved = await save(scope, draft, current.version);
    if (!saved) throw conflict(await getOpen(scope, name), current.version).under("name");
    return saved;
  });
}

export function archiveScenario(scope: Scope, name: string, archived: boolean): Promise<Outcome<Scenario>> {
  return write(scope, "ANALYST", async () => {
    await getScenario(scope, { name }).catch(under("name"));
    await store.setArchived(scope.services.database, name, archived);
    scope.forgetReads();
    return getScenario(scope, { name });
  });
}

/** The next version: the same definition on the newest data. */
export async function refreshed(scope: Scope, current: Scenario, author: string): Promise<store.ScenarioDraft> {
  const draft = await changed(scope, current, { newestData: true });
  return { ...draft, name: current.name, author, note: `Refreshed onto revision ${draft.revision}.` };
}

async function changed(
  scope: Scope,
  after: Scenario,
  changes: ScenarioChanges,
): Promise<Omit<store.ScenarioDraft, "name" | "author">> {
  const { description = after.description, tags = after.tags, note = "", removeForecast, newestData } = changes;
  const labels = checked({ description, tags, note });
  if (removeForecast && changes.forecast) throw invalid("Give forecast or removeForecast, not both.", "removeForecast");
  const definition = definitionOf({ ...after.definition, ...changes, ...(removeForecast && { forecast: undefined }) });
  const revision = newestData || definition.population !== after.definition.population ? undefined : after.revision;
  return { ...(await pin(scope, definition, { revision, after })), ...labels };
}

function checked({ description, tags, note }: Required<Labels>): Required<Labels> {
  checkText(description, LONGEST_TEXT, "The description", "description");
  checkText(note, LONGEST_TEXT, "The note", "note");
  if (tags.length > MOST_TAGS) throw invalid(`A scenario takes at most ${MOST_TAGS} tags.`, "tags");
  tags.forEach((tag, i) => {
    checkName(tag, "The tag", "tags", `${i}`);
  });
  return { description, tags: [...new Set(tags)], note };
}

async function getOpen(scope: Scope, name: string): Promise<Scenario> {
  const scenario = await getScenario(scope, { name }).catch(under("name"));
  if (!scenario.archivedAt) return scenario;
  throw new Problem("ARCHIVED", `Scenario ${quote(name)} is archived. Restore it, or copy it.`, { field: ["name"] });
}

function conflict({ name, version, author }: Scenario, basedOn: number): Problem {
  const message = `The newest version of ${quote(name)} is ${version}, by ${author}, not ${basedOn}. Read it, and make your changes to that.`;
  return new Problem("CONFLICT", message);
}

async function saveNew(scope: Scope, draft: store.ScenarioDraft): Promise<Scenario> {
  const saved = await save(scope, draft, 0);
  if (saved) return saved;
  const { name, archivedAt } = await getScenario(scope, { name: draft.name });
  const message = `There is ${archivedAt ? "an archived" : "a"} scenario ${quote(name)} already.`;
  throw new Problem("NAME_TAKEN", message, { field: ["name"] });
}

async function save(scope: Scope, draft: store.ScenarioDraft, basedOn: number): Promise<Scenario | null> {
  const isSaved = await scope.services.database.$transaction((session) => store.addVersion(session, draft, basedOn));
  scope.forgetReads();
  return isSaved ? getScenario(scope, { name: draft.name, version: basedOn + 1 }) : null;
}
