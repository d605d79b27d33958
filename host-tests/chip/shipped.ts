// Checks of the image that a user would flash.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { crc32 } from "node:zlib";
import { Unit } from "../support/simulated-unit.js";
import { canWire, withEmulator } from "./emulator.js";
import { pageErases } from "./image.js";

/** The wear budget would hold back more than these. */
const SAVES_OF_A_NAME = 20;
const SETTLING_MS = 3000;
const RESTING_MS = 10_000;
/** The emulator is slow to boot while it counts instructions. */
const BOOT_WAITS = 5;

export async function greeting(terminal, waits = BOOT_WAITS) {
  try {
    return (await terminal.until(/Switchyard \d[^]*?\n> /))[0];
  } catch (error) {
    if (waits === 1) throw error;
    return greeting(terminal, waits - 1);
  }
}

/** Types lines all at once, and waits for these texts in order. Reports of chips may come between them. */
export async function type(terminal, lines, expected) {
  terminal.send(lines.map((line) => `${line}\r`).join(""));
  for (const text of expected) await terminal.until(new RegExp(text.replace(/[^\w ]/g, "\\$&")));
}

export function checkLinking({ symbols }) {
  assert.match(
    symbols,
    /^400[89][0-9a-f]{4} .* uart_rx_intr_handler_default$/m,
    "the UART's ISR is not in IRAM",
  );
  assert.doesNotMatch(symbols, / F .* (esp_wifi_init|tcp_new|lwip_init|esp_netif_init|probe_measure)$/m);
}

/** It greets and routes byte for byte as the simulator does. Returns the instructions a second at rest. */
export function checkBoot({ board }, image, route) {
  const options = { board, flashFile: image.program(), counting: true };
  return withEmulator(options, async ({ uarts: [terminal], instructions, readWord }) => {
    const greeted = await greeting(terminal);
    if (canWire(board)) {
      const simulated = new Unit(board.name);
      assert.equal(greeted, /Switchyard[^]*/.exec(simulated.boot.serial("console"))[0]);
      terminal.send(`${route}\r`);
      assert.equal((await terminal.until(/[^]*?\n> /))[0], simulated.run(route).serial("console"));
    }

    // FreeRTOS counts the emulated milliseconds, which are not the host's.
    const [, ticks] = /^(\w+) .* xTickCount$/m.exec(image.symbols);
    async function after(start, ms) {
      for (let now = start; ; await sleep(200)) {
        const last = now;
        now = await readWord(ticks);
        assert.ok(now >= last, "the unit restarted at rest");
        if (now >= start + ms) return { ms: now, count: await instructions() };
      }
    }
    const from = await after(await readWord(ticks), SETTLING_MS);
    const to = await after(from.ms, RESTING_MS);
    return (1000 * (to.count - from.count)) / (to.ms - from.ms);
  });
}

export function checkControlPort({ board }, image) {
  return withEmulator({ board, flashFile: image.program() }, async ({ uarts: [terminal, control] }) => {
    await greeting(terminal);
    control.send("3*1!");
    await control.until(canWire(board) ? /Out0?1 In0?3 All\r\n/ : /E\d\d\r\n/);
  });
}

/** One paste of saves, each of which must be answered, and be there after a restart and a power cut. */
export async function checkPaste({ board }, image) {
  const connectors = [
    ...board.inputs.map((_, index) => `input ${index + 1}`),
    ...board.outputs.map((_, index) => `output ${index + 1}`),
  ];
  const lines = Array.from(
    { length: SAVES_OF_A_NAME * connectors.length },
    (_, n) => `name ${connectors[n % connectors.length]} n${n}`,
  );
  const simulated = new Unit(board.name);
  const replies = lines.flatMap((line) => simulated.run(line).lines);
  const exported = simulated.run("export", "@wait 1000").lines.filter((line) => line.startsWith("name "));
  assert.deepEqual([new Set(replies).size, exported.length >= connectors.length], [lines.length, true]);
  const flashFile = image.program();
  await withEmulator({ board, flashFile }, async ({ uarts: [terminal] }) => {
    await greeting(terminal);
    await type(terminal, lines, replies);
    await type(terminal, ["restart"], ["SW_CPU_RESET"]);
    assert.doesNotMatch(await greeting(terminal), /last restart|safe mode/i);
    await type(terminal, ["export"], exported);
  });
  await withEmulator({ board, flashFile }, async ({ uarts: [terminal] }) => {
    await greeting(terminal);
    await type(terminal, ["export"], exported);
  });
  const erases = pageErases(flashFile);
  assert.ok(erases >= 2, `the paste met only ${erases} page erases`);
  return { saves: lines.length, bytes: lines.join("\r").length + 1, erases };
}

/** Every page of NVS is marked as full, which makes the IDF refuse to start it. */
export function checkForeignFlash({ board }, image) {
  function fillPages(nvs) {
    for (let page = 0; page * 4096 < nvs.length; page++) {
      const header = nvs.subarray(page * 4096, page * 4096 + 32);
      header.writeUInt32LE(0xfffffffc, 0);
      header.writeUInt32LE(page, 4);
      header[8] = 0xfe;
      header.writeUInt32LE(crc32(header.subarray(4, 28), 0xffffffff), 28);
    }
  }
  return withEmulator({ board, flashFile: image.program(fillPages) }, async ({ uarts: [terminal] }) => {
    await greeting(terminal);
    await type(terminal, ["preset save 1"], [": saved"]);
  });
}
