import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { ObservedMortality } from "../../src/demography/observed/index.js";
import { SAMPLE, storeSample } from "../support/every-field.js";
import { useServer } from "../support/server.js";

const api = useServer();
beforeAll(() => storeSample((text, variables) => api.query(text, variables), 1));

test.each(["lifeTable(year: 2005) { __typename }", "decrementTable(year: 2005) { coverage }"])(
  "the event loop turns between the slow tables of many aliases: %s",
  async (field) => {
    // On this clock each table uses up a slice.
    const now = performance.now.bind(performance);
    let [added, inTurn, most] = [0, 0, 0];
    vi.spyOn(performance, "now").mockImplementation(() => now() + added);
    // oxlint-disable-next-line typescript/unbound-method -- It is called on its own object below.
    const { lifeTable } = ObservedMortality.prototype;
    vi.spyOn(ObservedMortality.prototype, "lifeTable").mockImplementation(function (...request) {
      added += 20;
      if (inTurn++ === 0) setImmediate(() => (inTurn = 0));
      most = Math.max(most, inTurn);
      return lifeTable.apply(this, request);
    });
    onTestFinished(() => void vi.restoreAllMocks());
    await api.mortality(SAMPLE, "MALE", Array.from({ length: 40 }, (_, i) => `a${i}: ${field}`).join(" "));
    expect(added).toBeGreaterThanOrEqual(40 * 20);
    expect(most).toBeLessThanOrEqual(4);
  },
);
