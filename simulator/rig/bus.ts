import type { ChipModel } from "../chips/model.js";
import type { Transfer, Wires } from "../esp32/i2c.js";
import type { Net } from "../esp32/net.js";
import { MS, type World } from "../esp32/world.js";
import type { Surroundings } from "./surroundings.js";

export interface Device {
  readonly id: string;
  readonly address: number;
  readonly model: ChipModel;
}

const START_AND_STOP_BITS = 2;
/** Eight and the acknowledge. */
const BITS_A_BYTE = 9;
/** The worst case: the device had a whole byte of zeros still to send. */
const CLOCKS_TO_FREE = 9;

/** One I2C bus of the board. */
export class SimulatedBus implements Wires {
  readonly devices: Device[] = [];
  readonly #index: number;
  readonly #world: World;
  readonly #surroundings: Surroundings;
  readonly #data: Net;
  readonly #together: (changes: () => void) => void;
  #clocks = 0;

  constructor(
    index: number,
    data: Net,
    clock: Net,
    world: World,
    surroundings: Surroundings,
    together: (changes: () => void) => void,
  ) {
    this.#index = index;
    this.#world = world;
    this.#surroundings = surroundings;
    this.#data = data;
    this.#together = together;
    data.setRest(1);
    clock.setRest(1);
    clock.watch(() => {
      if (clock.level || surroundings.busFaults.get(index) !== "stuck" || ++this.#clocks < CLOCKS_TO_FREE)
        return;
      surroundings.busFaults.delete(index);
      this.update();
    });
  }

  update(): void {
    const held = this.#surroundings.busFaults.has(this.#index);
    if (!held) this.#clocks = 0;
    this.#data.setOutside(held ? 0 : undefined);
  }

  write(transfer: Transfer, bytes: readonly number[]): boolean {
    const { address } = transfer;
    const model = this.#transfer(transfer, bytes.length, false);
    this.#world.emit({ type: "i2c", bus: this.#index, address, write: [...bytes], ack: !!model });
    if (model && bytes.length) this.#deliver(model, () => model.write?.(bytes));
    return !!model;
  }

  read(transfer: Transfer, count: number): number[] | undefined {
    const { address } = transfer;
    const model = this.#transfer(transfer, count, true);
    let bytes: number[] | undefined;
    if (model) this.#deliver(model, () => (bytes = model.read?.(count)));
    this.#world.emit({ type: "i2c", bus: this.#index, address, read: bytes ?? [], ack: !!bytes });
    return bytes;
  }

  #deliver(model: ChipModel, transfer: () => void): void {
    if (model.affectsBoard) this.#together(transfer);
    else transfer();
  }

  /** Takes the time on the wire, and returns the chip if the transfer got through. */
  #transfer(
    { address, hz, timeoutMs, machine }: Transfer,
    count: number,
    reading: boolean,
  ): ChipModel | undefined {
    const world = this.#world;
    // Every chip has to follow the clock to know that the address is not its own.
    const overrun = this.devices.find(({ model }) => hz > model.fastestHz);
    if (overrun)
      world.violation(
        `${overrun.id}: clock too fast: ${hz} Hz on its bus, and it allows ${overrun.model.fastestHz}`,
      );
    if (this.#surroundings.busFaults.has(this.#index)) return void world.block(timeoutMs * MS);

    const device = this.devices.find(
      (each) => each.address === address && !this.#surroundings.silentChips.has(each.id),
    );
    if (device && reading && !device.model.read) world.violation(`${device.id}: it cannot be read`);
    const model = device?.model.acknowledges() && (!reading || device.model.read) ? device.model : undefined;
    const duration = ((START_AND_STOP_BITS + BITS_A_BYTE * (1 + (model ? count : 0))) * 1000 * MS) / hz;
    world.block(Math.min(duration, timeoutMs * MS));
    if (machine.halted) return undefined;
    if (duration <= timeoutMs * MS) return model;
    world.violation(`a transfer of ${count} bytes was cut short by its timeout of ${timeoutMs} ms`);
    return undefined;
  }
}
