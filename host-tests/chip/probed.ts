// Checks of the firmware with the probe beside it.
import assert from "node:assert/strict";
import { withEmulator } from "./emulator.js";
import { greeting, type } from "./shipped.js";

const STANDBY_LED = 1 << 27;

/** The probe's orders, the words that the next greeting must have, and what it did. */
export const CRASHES = [
  ["e", "exception: RangeError: provoked", "an exception"],
  ["s", "stack overflow", "endless recursion"],
  ["S", "stack overflow", "endless recursion in C"],
  ["m", "out of memory", "the last slot"],
  ["M", "out of memory", "the last chunk byte"],
  ["w", "watchdog", "an endless loop"],
  ["p", "panic in native code", "abort() in C"],
];

function withProbe(board, image, use) {
  return withEmulator({ board, flashFile: image.program() }, async ({ uarts: [terminal, , probe] }) => {
    async function booted() {
      const [, drivenHigh] = await probe.until(/before boot: (\d+)\n/);
      return { greeting: await greeting(terminal), drivenHigh: Number(drivenHigh) };
    }
    async function measure() {
      probe.send("i");
      return JSON.parse((await probe.until(/\{.*\}\n/))[0]);
    }
    await booted();
    return use({ terminal, probe, booted, measure });
  });
}

export function checkCrash({ board }, image, order, cause) {
  return withProbe(board, image, async ({ terminal, probe, booted }) => {
    probe.send(order);
    const { greeting } = await booted();
    assert.ok(greeting.includes(cause), greeting);
    await type(terminal, ["diagnose"], [cause]);
  });
}

export function checkSafeMode({ board }, image) {
  return withProbe(board, image, async ({ terminal, probe, booted }) => {
    await type(terminal, ["name input 1 Kept"], ["(Kept)"]);
    for (const failedBoots of [1, 2, 3]) {
      probe.send("e");
      assert.equal(/safe mode/i.test((await booted()).greeting), failedBoots === 3);
    }
    await type(terminal, ["restart"], ["SW_CPU_RESET"]);
    assert.doesNotMatch((await booted()).greeting, /safe mode|exception/i);
    await type(terminal, ["export"], ["Kept"]);
  });
}

/** Nothing that runs between a crash and our own code lets go of an output, such as the lit LED of standby. */
export function checkPinsOverRestart({ board }, image) {
  return withProbe(board, image, async ({ terminal, probe, booted, measure }) => {
    await type(terminal, ["standby on", "help"], ["Try "]);
    const { drivenHigh } = await measure();
    assert.ok(drivenHigh & STANDBY_LED);
    probe.send("e");
    assert.equal((await booted()).drivenHigh & STANDBY_LED, STANDBY_LED);
  });
}

export function checkSerial({ board }, image) {
  return withProbe(board, image, async ({ probe, measure }) => {
    async function exchange(orders, reply) {
      probe.send(orders);
      assert.equal((await probe.until(/.*\n/))[0], `${reply}\n`);
    }
    await exchange("h", "holding");
    // The probe's buffer holds 300 bytes.
    await exchange(".".repeat(500), "overflow after 300");
    await exchange("..?", "dots 302");
    await exchange("b...?", "dots 305");
    await exchange("c", "reopened");
    const { freeHeap } = await measure();
    for (let count = 0; count < 20; count++) await exchange("c", "reopened");
    await exchange(".?", "dots 306");
    assert.ok((await measure()).freeHeap > freeHeap - 500, "closing a port leaks memory");
  });
}

export function measureMemory({ board }, image) {
  return withProbe(board, image, async ({ terminal, measure }) => {
    await type(terminal, ["route 3 to 1", "preset save 1", "preset recall 1", "export", "help"], ["Try "]);
    return measure();
  });
}
