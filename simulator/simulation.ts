import type { Platform } from "../app/platform.js";
import type { Firmware } from "../app/start.js";
import type { Board } from "../planner/board.js";
import { fromBytes, toBytes, utf8 } from "./esp32/bytes.js";
import { digitalClass, pulseCountClass } from "./esp32/digital.js";
import { Flash } from "./esp32/flash.js";
import { i2cClass } from "./esp32/i2c.js";
import { Machine } from "./esp32/machine.js";
import type { Net } from "./esp32/net.js";
import { Cable, serialClass } from "./esp32/serial.js";
import { MS, World, type SimEvent } from "./esp32/world.js";
import { PanelContacts } from "./rig/panel-contacts.js";
import { Rig } from "./rig/rig.js";
import { Surroundings } from "./rig/surroundings.js";

export interface SimulationOptions {
  readonly board: Board;
  /** Starts the firmware on a machine that has just come out of reset. */
  readonly boot: (platform: Platform) => Firmware | undefined;
  readonly onEvent: (event: SimEvent) => void;
  readonly flash?: Flash;
  /** The tick counter at power-on. */
  readonly uptime?: number;
}

const RESTART_US = 300 * MS;
const QUIET_US = 50 * MS;
const LONGEST_SETTLING_US = 1000 * MS;

/** An ESP32 on a board, with the firmware running on it. */
export class Simulation {
  readonly board: Board;
  readonly world: World;
  readonly flash: Flash;
  readonly surroundings = new Surroundings();
  readonly contacts: PanelContacts;
  readonly cables: readonly Cable[];
  rig: Rig;
  readonly #options: SimulationOptions;
  #machine: Machine | undefined;
  #firmware: Firmware | undefined;
  #bootAt = 0;
  #restartReason = "Power-On";

  constructor(options: SimulationOptions) {
    this.#options = options;
    this.board = options.board;
    this.world = new World(options.onEvent);
    this.flash = options.flash ?? new Flash();
    this.contacts = new PanelContacts(this.world, this.surroundings, () => this.rig.updatePanel());
    this.cables = this.board.ports.map(({ name, baud }) => new Cable(this.world, name, baud));
    this.rig = new Rig(this.board, this.world, this.surroundings);
  }

  cable(port: string): Cable {
    const cable = this.cables.find(({ name }) => name === port);
    if (!cable) throw new Error(`this board has no port called ${port}`);
    return cable;
  }

  /** What the firmware says to a new client of a port, with one character for each byte. */
  greeting(port: string): string {
    const greeting = this.#firmware?.greeting(port) ?? "";
    return typeof greeting === "string" ? utf8(greeting) : fromBytes(greeting);
  }

  run(ms: number): void {
    this.runUntil(this.world.now + ms * MS);
  }

  runUntil(time: number): void {
    const { world } = this;
    while (world.now < time) {
      const machine = this.#machine;
      if (machine?.crash !== undefined) this.#restart(machine.crash);
      else if (machine) machine.turn(time);
      else if (world.now >= this.#bootAt) this.#boot();
      else world.block(Math.min(time, this.#bootAt) - world.now);
    }
  }

  /** Runs until all that was sent has arrived, and then until the ports have been quiet for a while. */
  settle(): void {
    const { world, cables } = this;
    for (const cable of cables)
      while (cable.pending)
        this.runUntil(
          world.now + Math.max(1, (cable.pending - 1) * cable.byteTime * 0.5, cable.byteTime / 8),
        );
    const arrived = world.now;
    for (;;) {
      const quiet = Math.max(arrived, ...cables.map(({ busyUntil }) => busyUntil)) + QUIET_US;
      const end = Math.min(quiet, arrived + LONGEST_SETTLING_US);
      if (world.now >= end) return;
      this.runUntil(end);
    }
  }

  /** Cuts the power and brings it back. The firmware boots when time next runs. */
  powerCycle(): void {
    this.#halt("Power-On", 0);
    this.rig.powerOff();
    // A chip that held SDA lets go when it loses power. A short circuit does not.
    for (const [bus, fault] of this.surroundings.busFaults)
      if (fault === "stuck") this.surroundings.busFaults.delete(bus);
    this.rig = new Rig(this.board, this.world, this.surroundings);
  }

  #restart(message: string): void {
    this.world.emit({ type: "crash", message });
    this.#halt("Software", RESTART_US);
    this.rig.releaseGpios();
  }

  #halt(reason: string, delay: number): void {
    this.#machine?.halt();
    this.#machine = this.#firmware = undefined;
    this.#restartReason = reason;
    this.#bootAt = this.world.now + delay;
    for (const cable of this.cables) cable.receiver = undefined;
  }

  #boot(): void {
    const { board, rig, world, flash } = this;
    const machine = (this.#machine = new Machine(world, this.#options.uptime ?? 0));
    const gpio = (pin: number): Net => rig.net({ pin });
    const wired = <T>(thing: T | undefined, what: string): T => {
      if (!thing) throw new Error(`the board has no ${what} on those pins`);
      return thing;
    };
    const platform: Platform = {
      Digital: digitalClass(machine, gpio),
      PulseCount: pulseCountClass(machine, gpio),
      I2C: i2cClass(machine, (data, clock) =>
        wired(rig.buses[board.buses.findIndex((bus) => bus.data === data && bus.clock === clock)], "bus"),
      ),
      Serial: serialClass(machine, (receive, transmit) =>
        wired(
          this.cables[
            board.ports.findIndex(
              (port) =>
                port.receive === (receive ?? port.receive) && port.transmit === (transmit ?? port.transmit),
            )
          ],
          "port",
        ),
      ),
      Timer: machine.Timer,
      keyValue: { open: (options) => flash.open(world, options) },
      restartReason: this.#restartReason,
      ticks: () => machine.ticks(),
      encode: (text) => Uint8Array.from(toBytes(utf8(text))).buffer,
    };
    machine.call(() => (this.#firmware = this.#options.boot(platform)));
  }
}
