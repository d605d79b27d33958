import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../planner/files.js";
import { reader } from "../support/process.js";

const QEMU = process.env.QEMU ?? "qemu-system-xtensa";
const UARTS = 3;

export function findQemu() {
  const ask = (...args) => spawnSync(QEMU, args, { encoding: "utf8" }).stdout ?? "";
  if (!/^esp32 /m.test(ask("-machine", "help")))
    throw new InputError(`${QEMU} is not a QEMU with an esp32 machine. Install one, or name it in QEMU.`);
  return ask("--version").split("\n")[0];
}

/** Something that acknowledges at each chip's address, and reads back what was written to it. */
function acknowledgers(board) {
  // The IDF hands out its controllers in the order that the buses are first used.
  return board.chips.flatMap(({ i2c }) =>
    i2c ? ["-device", `at24c-eeprom,bus=i2c${i2c.bus},address=${i2c.address},rom-size=256`] : [],
  );
}

async function accept(path) {
  const server = createServer().listen(path).unref();
  const [socket] = await once(server, "connection");
  server.close();
  // The emulator is ended without a goodbye.
  socket.on("error", () => {});
  return { send: (text) => socket.write(text, "latin1"), ...reader(socket) };
}

/** Powers up an emulated ESP32 with this flash file, gives it to `use`, and cuts the power. */
export async function withEmulator(board, flashFile, use) {
  const folder = mkdtempSync(join(tmpdir(), "switchyard-"));
  const sockets = Array.from({ length: UARTS + 1 }, (_, index) => join(folder, String(index)));
  const connected = Promise.all(sockets.map(accept));
  const child = spawn(
    QEMU,
    [
      ...["-machine", "esp32", "-display", "none", "-nic", "none"],
      // Time passes by the instruction, at 250 MHz, so a busy host does not set off time-outs.
      ...["-icount", "shift=2"],
      ...["-drive", `file=${flashFile.replaceAll(",", ",,")},if=mtd,format=raw`],
      ...acknowledgers(board),
      ...sockets.flatMap((path, index) => [index < UARTS ? "-serial" : "-qmp", `unix:${path}`]),
    ],
    { stdio: ["ignore", "ignore", "pipe"] },
  );
  let complaints = "";
  child.stderr.on("data", (data) => (complaints += data));
  const ended = once(child, "close");
  const died = ended.then(() => Promise.reject(new Error(`the emulator stopped: ${complaints}`)));
  try {
    const uarts = await Promise.race([connected, died]);
    const monitor = uarts.pop();
    async function ask(execute) {
      monitor.send(JSON.stringify({ execute }));
      return JSON.parse((await monitor.until(/^\{"return".*\r\n/m))[0]).return;
    }
    await ask("qmp_capabilities");
    const instructions = async () => (await ask("query-replay")).icount;
    return await Promise.race([use({ uarts, instructions }), died]);
  } finally {
    child.kill();
    await ended;
    rmSync(folder, { recursive: true, force: true });
  }
}
