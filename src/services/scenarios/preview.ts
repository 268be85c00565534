import type { ScenarioDefinition } from "../../demography/scenario/index.js";
import type { Scope } from "../context/scope.js";
import { type PinOptions, pin } from "./pin.js";
import type { Scenario } from "./read.js";

export interface DefinitionRequest extends Partial<ScenarioDefinition> {
  readonly population: string;
}

export function definitionOf(request: DefinitionRequest): ScenarioDefinition {
  const { population, forecast, adjustments = [], options } = request;
  return { population, forecast, adjustments, options };
}

/** What storing a definition would give, as version 0. */
export async function previewScenario(
  scope: Scope,
  request: DefinitionRequest,
  options?: PinOptions,
): Promise<Scenario> {
  const content = await pin(scope, definitionOf(request), options);
  const labels = { name: "Preview", description: "", tags: [], note: "", author: scope.viewer.name ?? "" };
  return { ...labels, ...content, version: 0, latestVersion: 0, createdAt: new Date(), archivedAt: null, jobId: null };
}
