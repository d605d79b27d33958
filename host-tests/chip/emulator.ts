import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { InputError } from "../../planner/files.js";
import { reader } from "../support/process.js";
import { Unit } from "../support/simulated-unit.js";

const QEMU = process.env.QEMU ?? "qemu-system-xtensa";
const MACHINE = ["-machine", "esp32", "-display", "none", "-nic", "none"];
const UARTS = 3;
const GPIOS = 40;

export function findQemu() {
  const ask = (...args) => spawnSync(QEMU, args, { encoding: "utf8" }).stdout ?? "";
  if (!/^esp32 /m.test(ask("-machine", "help")))
    throw new InputError(`${QEMU} is not a QEMU with an esp32 machine. Install one, or name it in QEMU.`);
  return ask("--version").split("\n")[0];
}

/** At each chip's address, something that acknowledges and reads back what it got; and each pin at its resting level. */
function wiring(board) {
  const devices = board.chips.flatMap(({ i2c }) =>
    i2c ? ["-device", `at24c-eeprom,bus=i2c${i2c.bus},address=${i2c.address},rom-size=256`] : [],
  );
  const { rig } = new Unit(board.name).simulation;
  const levels = Array.from({ length: GPIOS }, (_, pin) => [
    "-global",
    `driver=esp32.gpio,property=pin${pin},value=${rig.net({ pin }).level ? "on" : "off"}`,
  ]);
  return [...devices, ...levels.flat()];
}

/** Not every ESP32 QEMU can attach I2C devices and set pins. Without them, the firmware finds no chips. */
export function canWire(board) {
  const args = [...MACHINE, ...wiring(board), "-S", "-serial", "null", "-monitor", "stdio"];
  return spawnSync(QEMU, args, { input: "quit\n", timeout: 10_000 }).status === 0;
}

/** Over TCP: QEMU writes a byte at a time and drops what does not fit, and a Unix socket holds few writes. */
async function listen() {
  const server = createServer().listen(0, "127.0.0.1").unref();
  await once(server, "listening");
  const connected = once(server, "connection").then(([socket]) => {
    server.close();
    // The emulator is ended without a goodbye.
    socket.on("error", () => {});
    return { send: (text) => socket.write(text, "latin1"), ...reader(socket) };
  });
  return { address: `tcp:127.0.0.1:${server.address().port}`, connected };
}

/**
 * Powers up an emulated ESP32 with this flash file, gives it to `use`, and cuts the power. When `counting`, time
 * passes by the instruction: slowly, but a busy host cannot make an I2C transfer time out.
 */
export async function withEmulator({ board, flashFile, counting }, use) {
  const wires = canWire(board) ? wiring(board) : [];
  const sockets = await Promise.all(Array.from({ length: UARTS + 1 }, listen));
  const child = spawn(
    QEMU,
    [
      ...MACHINE,
      ...(counting ? ["-icount", "shift=4"] : []),
      ...["-drive", `file=${flashFile.replaceAll(",", ",,")},if=mtd,format=raw`],
      ...wires,
      ...sockets.flatMap(({ address }, index) => [index < UARTS ? "-serial" : "-qmp", address]),
    ],
    { stdio: ["ignore", "ignore", "pipe"] },
  );
  let complaints = "";
  child.stderr.on("data", (data) => (complaints += data));
  const ended = once(child, "close");
  const died = ended.then(() => Promise.reject(new Error(`the emulator stopped: ${complaints}`)));
  try {
    const uarts = await Promise.race([Promise.all(sockets.map(({ connected }) => connected)), died]);
    const monitor = uarts.pop();
    async function ask(execute, args) {
      monitor.send(JSON.stringify({ execute, arguments: args }));
      return JSON.parse((await monitor.until(/^\{"return".*\r\n/m))[0]).return;
    }
    await ask("qmp_capabilities");
    const instructions = async () => (await ask("query-replay")).icount;
    async function readWord(address) {
      const shown = await ask("human-monitor-command", { "command-line": `x /1wu 0x${address}` });
      return Number(shown.split(":")[1]);
    }
    return await Promise.race([use({ uarts, instructions, readWord }), died]);
  } finally {
    child.kill();
    await ended;
  }
}
