import { Flash } from "../../../simulator/esp32/flash.js";

export const copy = (flash) => new Flash(flash.records);

/** Runs a line, and goes on until the console has fallen silent. */
function untilQuiet(unit, line) {
  const run = unit.run(line);
  for (let more; (more = unit.run("@wait 100")).serial("console");) run.events.push(...more.events);
  return run;
}

export const exported = (unit, how = "") =>
  untilQuiet(unit, `export ${how}`).lines.filter((line) => !line.startsWith("event:"));
export const paste = (unit, lines) =>
  untilQuiet(
    unit,
    `@send console ${JSON.stringify(Buffer.from(`${lines.join("\r\n")}\r\n`).toString("latin1"))}`,
  );

/** CRC-16/CCITT-FALSE, bit by bit. */
export function sealed(...bytes) {
  let crc = 0xffff;
  for (const byte of bytes)
    for (let bit = 7; bit >= 0; bit--)
      crc = ((crc << 1) & 0xffff) ^ ((crc >> 15) ^ ((byte >> bit) & 1) ? 0x1021 : 0);
  return [...bytes, crc >> 8, crc & 0xff];
}

export const SET_UP = [
  ...[
    "routes 4,3,3,2,7,6,0,9",
    "mute 3",
    "gain 2 4",
    "gain 6 0",
    "aux 1 mid",
    "overlay on",
    "overlay colour red",
    "overlay standard pal",
  ],
  ...[
    "preset save 1 Movie night",
    "route 2 1",
    "overlay invert-y on",
    "preset save 32",
    "preset set 5 1=3 8=8m",
  ],
  ...[
    'name input 3 "Télé \\"2\\" \\\\ 🎮"',
    "name output 1 all",
    "auto 5 priority",
    "priority 5 7 5",
    "lock menu",
  ],
  ...[
    "set hold 700",
    "set loss 9000",
    "set sleep 600",
    "set dim 0",
    "set banner Hello, room",
    "set part 60-123-45",
    "set serial A7",
  ],
  ...[
    "set target control 2",
    "set verbose control 3",
    "set qik control on",
    "protocol control kramer3000 19200",
    "standby on",
  ],
];
