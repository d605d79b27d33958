import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { speaking } from "../../support/exchanges.js";
import { fuzzing } from "../../support/simulated-unit.js";

const number = fc.oneof(fc.nat(3), fc.nat(9), fc.constantFrom(32, 33, 66, 127, 999));
const numbers = fc.array(number, { minLength: 3, maxLength: 3 });

/** Every command that the dialect knows but the restart, with any numbers. */
function sisCommand(unit) {
  const { names } = unit.simulation.firmware.ports[1].connection.protocol.commands;
  const text = fc.constantFrom("", "TV", "1*1!", "2*$0*2%", "0*!", "x".repeat(40));
  return fc
    .tuple(fc.constantFrom(...names.filter((name) => name !== "WnBOOT")), numbers, text)
    .map(([form, values, carried]) => {
      let next = 0;
      const filled = form.replace(/n/g, () => values[next++]);
      if (form[0] !== "W") return filled;
      return `${filled.replace(/,(N.)_$/, `,${carried}$1`).replace(/_$/, carried)}\r`;
    });
}

function kramer3000Command(unit) {
  const names = unit.send("#HELP\r").control.split("\r\n")[1].split(",");
  const field = fc.oneof(number, fc.constantFrom("*", "++", "-4", "ON", "TV", "", "2>1", "0>*"));
  return fc
    .tuple(
      fc.constantFrom(...names.filter((name) => !["#", "P2000", "RESET"].includes(name))),
      fc.array(field, { maxLength: 4 }),
    )
    .map(([name, fields]) => `#${name} ${fields.join(",")}\r`);
}

function kramer2000Command() {
  return fc
    .tuple(
      fc.nat(63).filter((instruction) => instruction !== 56),
      numbers,
    )
    .map(([instruction, [input, output]]) =>
      String.fromCharCode(instruction, 0x80 | (input & 0x7f), 0x80 | (output & 0x7f), 0x81),
    );
}

for (const [protocol, commandFor, wholeMessages, setUp = []] of [
  ["sis", sisCommand, /^([ -~]+\r\n)+$/],
  ["sis", sisCommand, /^([ -~]+\r\n)+$/, ["model control dxp"]],
  ["sis-sw", sisCommand, /^([ -~]+\r\n)+$/],
  ["kramer3000", kramer3000Command, /^~01@([ -~]+\r\n)+$/],
  ["kramer2000", kramer2000Command, /^([\x40-\x7f][\x80-\xff]{2}\x81)+$/],
])
  for (const board of ["njw1328", "ncs6416-av"])
    test(`${[protocol, ...setUp].join(", ")} on ${board}: any command with any values gets whole messages back`, () => {
      const unit = speaking(protocol, board, ...setUp);
      fc.assert(
        fc.property(commandFor(unit), (command) => {
          const said = unit.send(command).control;
          assert.match(said, wholeMessages);
          assert.doesNotMatch(said, /undefined|NaN|null|object|Infinity/);
        }),
        fuzzing(200),
      );
      assert.match(unit.run("diagnose").text, /internal errors: none/);
    });
