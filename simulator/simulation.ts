import type { Platform } from "../app/platform.js";
import type { Firmware } from "../app/start.js";
import type { Board } from "../planner/board.js";
import { messageQueueLength } from "../planner/message-queue.js";
import { toBytes, utf8 } from "./esp32/bytes.js";
import { Cable } from "./esp32/cable.js";
import { digitalClass } from "./esp32/digital.js";
import { Flash } from "./esp32/flash.js";
import { i2cClass } from "./esp32/i2c.js";
import { Machine } from "./esp32/machine.js";
import type { Net } from "./esp32/net.js";
import { pulseTrainClass } from "./esp32/pulse-train.js";
import { pulseCountClass } from "./esp32/pulse-count.js";
import { ASKED, POWER_ON, RESTARTS, type Ending, type RestartCause } from "./esp32/restarts.js";
import { serialClass } from "./esp32/serial.js";
import { MS, World, type SimEvent } from "./esp32/world.js";
import { Lan } from "./network/lan.js";
import { PanelContacts } from "./rig/panel-contacts.js";
import { RemoteControl } from "./rig/remote-control.js";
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
  readonly remote: RemoteControl;
  readonly cables: readonly Cable[];
  /** On a board with a network. */
  readonly lan: Lan | undefined;
  rig: Rig;
  readonly #options: SimulationOptions;
  #machine: Machine | undefined;
  #firmware: Firmware | undefined;
  #bootAt = 0;
  #ending = POWER_ON;
  #retained = 0;

  constructor(options: SimulationOptions) {
    this.#options = options;
    this.board = options.board;
    this.world = new World(options.onEvent);
    this.flash = options.flash ?? new Flash();
    this.contacts = new PanelContacts(this.world, this.surroundings, () => this.rig.updatePanel());
    this.remote = new RemoteControl(this.world, this.surroundings, () => this.rig.updatePanel());
    this.cables = this.board.ports.map(({ name, baud }) => new Cable(this.world, name, baud));
    this.lan = this.board.network && new Lan(this.world, this.board.network);
    this.rig = new Rig(this.board, this.world, this.surroundings);
  }

  /** Absent between a restart and the boot that follows it. */
  get machine(): Machine | undefined {
    return this.#machine;
  }

  get firmware(): Firmware | undefined {
    return this.#firmware;
  }

  cable(port: string): Cable {
    const cable = this.cables.find(({ name }) => name === port);
    if (!cable) throw new Error(`this board has no port called ${port}`);
    return cable;
  }

  run(ms: number): void {
    this.runUntil(this.world.now + ms * MS);
  }

  runUntil(time: number): void {
    const { world } = this;
    while (world.now < time) {
      const machine = this.#machine;
      if (machine) machine.turn(time);
      else if (world.now >= this.#bootAt) this.#boot();
      else world.step(Math.min(time, this.#bootAt));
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
    this.#halt(POWER_ON, 0);
    this.rig.powerOff();
    // A chip that held SDA lets go when it loses power. A short circuit does not.
    for (const [bus, fault] of this.surroundings.busFaults)
      if (fault === "stuck") this.surroundings.busFaults.delete(bus);
    this.rig = new Rig(this.board, this.world, this.surroundings);
  }

  /** Restarts the ESP32 alone. Called from `world.after`, it can strike in the middle of a callback. */
  restart(cause: RestartCause = "watchdog"): void {
    this.#restart(RESTARTS[cause]);
  }

  #restart(ending: Ending): void {
    this.world.emit({ type: "restart", reason: ending.crash?.abort ?? ending.reason });
    this.#halt(ending, RESTART_US);
    if (ending.releasesPins) this.rig.releaseGpios();
  }

  #halt(ending: Ending, delay: number): void {
    this.#machine?.halt();
    this.lan?.halt();
    this.#machine = this.#firmware = undefined;
    this.#ending = ending;
    if (ending === POWER_ON) this.#retained = 0;
    this.#bootAt = this.world.now + delay;
    for (const cable of this.cables) cable.receiver = undefined;
  }

  #boot(): void {
    const machine = (this.#machine = new Machine(this.world, {
      ticksAtBoot: this.#options.uptime ?? 0,
      queueLength: messageQueueLength(this.board),
      onCrash: (message, ending) => {
        this.world.emit({ type: "crash", message });
        this.#restart(ending);
      },
    }));
    machine.call(() => {
      const firmware = this.#options.boot(this.#platform(machine));
      if (!machine.halted) this.#firmware = firmware;
    });
  }

  #platform(machine: Machine): Platform {
    const { board, rig, flash, surroundings } = this;
    const gpio = (pin: number): Net => rig.net({ pin });
    const wired = <T>(things: readonly T[], index: number, what: string): T => {
      if (index < 0) throw new Error(`the board has no ${what} on those pins`);
      return things[index];
    };
    const losesEdge = (): boolean => surroundings.knobEdgesToLose > 0 && surroundings.knobEdgesToLose-- > 0;
    return {
      Digital: digitalClass(machine, gpio),
      PulseCount: pulseCountClass(machine, gpio, losesEdge),
      PulseTrain: board.remote && pulseTrainClass(machine, gpio),
      I2C: i2cClass(machine, (data, clock) =>
        wired(
          rig.buses,
          board.buses.findIndex((bus) => bus.data === data && bus.clock === clock),
          "bus",
        ),
      ),
      Serial: serialClass(machine, (receive, transmit) =>
        wired(
          this.cables,
          board.ports.findIndex((port) => port.receive === receive && port.transmit === transmit),
          "port",
        ),
      ),
      network: this.lan?.boot(machine),
      Timer: machine.Timer,
      keyValue: { open: (options) => flash.open(machine, options) },
      restartReason: this.#ending.reason,
      crash: this.#ending.crash,
      retained: {
        read: () => this.#retained,
        write: (value) => {
          if (!machine.halted) this.#retained = value >>> 0;
        },
      },
      restart: () => {
        if (!machine.halted) this.#restart(ASKED);
      },
      ticks: () => machine.ticks(),
      encode: (text) => Uint8Array.from(toBytes(utf8(text))).buffer,
    };
  }
}
