import type { Level } from "../../drivers/io.js";
import type { Net } from "../esp32/net.js";
import { MS } from "../esp32/world.js";
import { bits, ChipModel, type Socket } from "./model.js";

// Port A's registers with BANK = 0. Port B's follow each.
const IODIR = 0x00;
const IPOL = 0x02;
const GPINTEN = 0x04;
const DEFVAL = 0x06;
const INTCON = 0x08;
const IOCON = 0x0a;
const GPPU = 0x0c;
const INTF = 0x0e;
const INTCAP = 0x10;
const GPIO = 0x12;
const OLAT = 0x14;
const REGISTERS = 0x16;
/** How long after its directions are written its pull-ups may follow. */
const SET_UP_US = 10 * MS;

export class MCP23017Model extends ChipModel {
  readonly #nets: Net[] = [];
  #registers: number[] = [];
  #pointer = 0;
  #setUp = false;

  constructor(socket: Socket) {
    super(socket);
    for (let pin = 0; pin < 16; pin++) {
      this.#nets.push(socket.net({ expander: socket.chip.id, pin }));
      this.#nets[pin].watch(() => this.#noticeChange(pin));
    }
    this.reset();
  }

  /** INTA, which may be an open drain. */
  override drives(): Level | undefined {
    const config = this.#registers[IOCON];
    const active = this.#registers[INTF] || (bits(config, 6) && this.#registers[INTF + 1]);
    if (bits(config, 2)) return active ? 0 : undefined;
    return (active ? bits(config, 1) : 1 - bits(config, 1)) as Level;
  }

  reset(): void {
    this.#registers = new Array<number>(REGISTERS).fill(0).fill(0xff, IODIR, IODIR + 2);
    this.#setUp = false;
    this.#drive();
  }

  override write([address, ...data]: readonly number[]): void {
    if (address >= REGISTERS) return this.violation(`register ${address} does not exist`);
    this.#pointer = address;
    if (data.length && [IODIR, GPPU].includes(address & ~1)) {
      this.#setUp = true;
      this.socket.world.after(SET_UP_US, () => this.#checkFloating());
    }
    for (const byte of data) {
      const register = this.#pointer & ~1;
      if (register === IOCON) {
        if (bits(byte, 7) || bits(byte, 5)) this.violation("IOCON's BANK and SEQOP are not modelled");
        this.#registers.fill(byte, IOCON, IOCON + 2);
      } else if (register === GPIO) this.#registers[this.#pointer + OLAT - GPIO] = byte;
      else if (register !== INTF && register !== INTCAP) this.#registers[this.#pointer] = byte;
      this.#pointer = (this.#pointer + 1) % REGISTERS;
      if (register === IODIR || register === GPPU || register >= GPIO) this.#drive();
    }
  }

  override read(count: number): number[] {
    return Array.from({ length: count }, () => {
      const address = this.#pointer;
      const register = address & ~1;
      this.#pointer = (address + 1) % REGISTERS;
      if (register === GPIO || register === INTCAP) this.#registers[INTF + (address & 1)] = 0;
      return register === GPIO ? this.#port(address & 1) : this.#registers[address];
    });
  }

  override describe(): string {
    return `A=${this.#port(0).toString(2).padStart(8, "0")} B=${this.#port(1).toString(2).padStart(8, "0")}`;
  }

  #bit(register: number, pin: number): Level {
    return bits(this.#registers[register + (pin >> 3)], pin & 7) as Level;
  }

  #port(port: number): number {
    let byte = 0;
    for (let bit = 0; bit < 8; bit++) byte |= this.#nets[8 * port + bit].level << bit;
    return byte ^ (this.#registers[IPOL + port] & this.#registers[IODIR + port]);
  }

  #drive(): void {
    this.#nets.forEach((net, pin) => {
      if (this.#bit(IODIR, pin)) net.setController(undefined, this.#bit(GPPU, pin) ? 1 : undefined);
      else net.setController(this.#bit(OLAT, pin));
      if (net.contended) this.violation(`line ${pin} is driven against something else`);
    });
  }

  /** A floating GPA7 or GPB7 can change during a read, which corrupts SDA. Any floating input draws current. */
  #checkFloating(): void {
    const floating = this.#nets.flatMap((net, pin) =>
      net.floating ? `GP${pin < 8 ? "A" : "B"}${pin & 7}` : [],
    );
    if (this.#setUp && floating.length) this.violation(`left floating: ${floating.join(", ")}`);
  }

  #noticeChange(pin: number): void {
    const port = pin >> 3;
    if (
      !this.#registers.length ||
      !this.#bit(IODIR, pin) ||
      !this.#bit(GPINTEN, pin) ||
      this.#registers[INTF + port]
    )
      return;
    if (this.#bit(INTCON, pin) && this.#nets[pin].level === this.#bit(DEFVAL, pin)) return;
    this.#registers[INTF + port] = 1 << (pin & 7);
    this.#registers[INTCAP + port] = this.#port(port);
    this.socket.changed();
  }
}
