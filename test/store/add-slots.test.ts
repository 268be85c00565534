import { setImmediate } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { addSlots } from "../../src/store/add-slots.js";

test("a failure is reported only once no insert is under way, so that none follows the rollback", async () => {
  const events = [];
  const $executeRaw = vi
    .fn()
    .mockRejectedValueOnce(new Error("refused"))
    .mockImplementationOnce(async () => events.push(await setImmediate("second insert ended")));
  // The two tables take a batch each.
  const slots = [false, true].map((byCause) => ({ byCause, rows: ['{"ages":[0]}'] }));
  await addSlots({ $executeRaw }, [{ code: "A", revision: 1, slots }], () => {}).catch(({ message }) =>
    events.push(message),
  );
  expect(events).toEqual(["second insert ended", "refused"]);
});
