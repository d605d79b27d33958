/* global native */
// The real firmware, with an extra port on UART 2 that takes one-letter orders. It is never in a user's image.
import Timer from "timer";
import { BufferedSerial } from "../../esp32/serial.js";
import { xsMemory } from "../../esp32/xs-memory.js";
import firmware from "../../main.js";

const HOLD_MS = 1000;

function measure() {
  return native("probe_measure").call(this);
}

function deeper() {
  return 1 + deeper();
}

function fillSlots() {
  for (let kept = null; ;) kept = { kept };
}

/** To the last few bytes, so that XS cannot even make a string of the cause. */
function fillChunks() {
  let kept = { bytes: new ArrayBuffer(xsMemory(false).chunkBytes - measure().chunkBytes - 2000) };
  for (;;) kept = { kept, bytes: new ArrayBuffer(4) };
}

/** The collector follows nested arrays by recursion in C. */
function nestArrays() {
  for (let kept = []; ;) kept = [kept];
}

const CRASHES = Object.freeze({
  e() {
    throw new RangeError("provoked");
  },
  s: deeper,
  S: nestArrays,
  m: fillSlots,
  M: fillChunks,
  w() {
    for (;;);
  },
  p() {
    return native("probe_panic").call(this);
  },
});

class Probe {
  #serial;
  #room = 0;
  #unsent = [];
  #holding = false;
  #dots = 0;

  constructor() {
    this.#open();
  }

  say(line) {
    this.#unsent.push(ArrayBuffer.fromString(`${line}\n`));
    this.#send();
  }

  #open() {
    this.#room = 0;
    this.#serial = new BufferedSerial({
      port: 2,
      receive: 15,
      transmit: 5,
      baud: 115200,
      receiveBuffer: 300,
      onReadable: () => this.#read(),
      onError: (cause) => this.say(`${cause} after ${this.#dots}`),
      onWritable: (room) => {
        this.#room = room;
        this.#send();
      },
    });
  }

  #send() {
    while (this.#unsent[0]?.byteLength <= this.#room) {
      this.#room -= this.#unsent[0].byteLength;
      this.#serial.write(this.#unsent.shift());
    }
  }

  #read() {
    for (let byte; !this.#holding && (byte = this.#serial.read(1));) this.#obey(String.fromArrayBuffer(byte));
  }

  #hold() {
    this.#holding = true;
    Timer.set(() => {
      this.#holding = false;
      this.#read();
    }, HOLD_MS);
    this.say("holding");
  }

  #obey(order) {
    if (order === ".") this.#dots++;
    else if (order === "?") this.say(`dots ${this.#dots}`);
    else if (order === "h") this.#hold();
    else if (order === "i") this.say(JSON.stringify(measure()));
    else if (order === "b") {
      this.#room = 0;
      this.#serial.setBaud(9600);
    } else if (order === "c") {
      this.#serial.close();
      this.#open();
      this.say("reopened");
    } else CRASHES[order]();
  }
}

export default function main() {
  const { drivenHigh } = measure();
  firmware();
  new Probe().say(`driven high before boot: ${drivenHigh}`);
}
