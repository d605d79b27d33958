// Checks of the image that a user would flash.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { crc32 } from "node:zlib";
import { Unit } from "../support/simulated-unit.js";
import { withEmulator } from "./emulator.js";
import { pageErases } from "./image.js";

const SAVES = 400;
const SETTLING_MS = 3000;
const RESTING_S = 10;

export async function greeting(terminal) {
  return (await terminal.until(/Switchyard \d[^]*?\n> /))[0];
}

/** All that comes back for some lines, up to the prompt after the last. */
export async function type(terminal, ...lines) {
  terminal.send(lines.map((line) => `${line}\r`).join(""));
  let text = "";
  for (let count = 0; count < lines.length; count++) text += (await terminal.until(/[^]*?\n> /))[0];
  return text;
}

export function checkLinking({ symbols }) {
  assert.match(
    symbols,
    /^400[89][0-9a-f]{4} .* uart_rx_intr_handler_default$/m,
    "the UART's ISR is not in IRAM",
  );
  assert.doesNotMatch(symbols, / F .* (esp_wifi_init|tcp_new|lwip_init|esp_netif_init|probe_measure)$/m);
}

/** It greets and routes as the simulator does. Returns the instructions a second at rest. */
export function checkBoot({ board }, image, route) {
  return withEmulator(board, image.program(), async ({ uarts: [terminal], instructions }) => {
    const simulated = new Unit(board.name);
    assert.equal(await greeting(terminal), /Switchyard[^]*/.exec(simulated.boot.serial("console"))[0]);
    assert.equal(await type(terminal, route), simulated.run(route).serial("console"));
    await sleep(SETTLING_MS);
    const before = await instructions();
    await sleep(RESTING_S * 1000);
    return ((await instructions()) - before) / RESTING_S;
  });
}

export function checkControlPort({ board }, image) {
  return withEmulator(board, image.program(), async ({ uarts: [terminal, control] }) => {
    await greeting(terminal);
    control.send("3*1!");
    await control.until(/Out0?1 In0?3 All\r\n/);
  });
}

/** One paste of saves, each of which must be answered, and be there after a restart and a power cut. */
export async function checkPaste({ board }, image) {
  const lines = Array.from({ length: SAVES }, (_, n) => `name input ${(n % board.inputs.length) + 1} n${n}`);
  const simulated = new Unit(board.name);
  const replies = lines.map((line) => simulated.run(line).serial("console")).join("");
  const exported = simulated.run("export", "@wait 1000").serial("console");
  const flashFile = image.program();
  await withEmulator(board, flashFile, async ({ uarts: [terminal] }) => {
    await greeting(terminal);
    assert.equal(await type(terminal, ...lines), replies);
    await type(terminal, "restart");
    assert.doesNotMatch(await greeting(terminal), /fault|safe mode/);
    assert.equal(await type(terminal, "export"), exported);
  });
  await withEmulator(board, flashFile, async ({ uarts: [terminal] }) => {
    await greeting(terminal);
    assert.equal(await type(terminal, "export"), exported);
  });
  const erases = pageErases(flashFile);
  assert.ok(erases >= 2, `the paste met only ${erases} page erases`);
  return { saves: SAVES, bytes: lines.join("\r").length + 1, erases };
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
  return withEmulator(board, image.program(fillPages), async ({ uarts: [terminal] }) => {
    await greeting(terminal);
    assert.match(await type(terminal, "preset save 1"), /saved/);
  });
}
