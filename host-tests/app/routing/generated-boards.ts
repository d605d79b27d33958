import fc from "fast-check";
import { checkBoard } from "../../../planner/check.js";

const INPUT_PINS = [1, 3, 5, 6, 8, 10, 11, 20];
const OUTPUT_PINS = [13, 14, 15, 16, 17, 18];
const BUSES = [
  { data: 21, clock: 22 },
  { data: 18, clock: 19 },
];
const IDS = ["a", "b", "c", "d"];

function matrices(count) {
  return IDS.slice(0, count).map((id, n) => ({
    part: "NCS6416",
    id,
    bus: n >> 1,
    address: n & 1 ? 3 : 0x43,
  }));
}

function accepted(arbitrary) {
  return arbitrary.filter((json) => checkBoard(JSON.stringify(json)).plan);
}

/** Two to four NCS6416s, each output of which is a link to a later chip, or an output of the board. */
export const linkedBoards = accepted(
  fc
    .integer({ min: 2, max: 4 })
    .chain((count) =>
      fc.tuple(fc.constant(count), fc.array(fc.nat(3), { minLength: 6 * count, maxLength: 6 * count })),
    )
    .map(([count, strides]) => {
      const free = IDS.map(() => [...INPUT_PINS]);
      const [wires, outputs] = [[], []];
      strides.forEach((stride, n) => {
        const chip = Math.floor(n / 6);
        const from = `${IDS[chip]}.pin${OUTPUT_PINS[n % 6]}`;
        const next = chip + (stride && 1 + (stride % 2));
        if (next > chip && next < count && free[next].length > 2)
          wires.push({ from, to: `${IDS[next]}.pin${free[next].pop()}` });
        else outputs.push({ kind: "cvbs", from });
      });
      const inputs = IDS.slice(0, count).flatMap((id, chip) =>
        free[chip].map((pin) => ({ kind: "cvbs", to: `${id}.pin${pin}` })),
      );
      return { name: "links", buses: BUSES, chips: matrices(count), wires, inputs, outputs };
    }),
);

const socket = fc.record({ shape: fc.constantFrom("cvbs", "svideo", "both", "pair"), audio: fc.boolean() });

/** Composite, S-video, one connector with both, or a connector for each on the same pins. */
function connectors(sockets, pins, key, audioPin) {
  return sockets.flatMap(({ shape, audio }, n) => {
    const [luma, chroma] = pins.slice(2 * n).map((pin) => `a.pin${pin}`);
    const composite = { kind: "cvbs", [key]: luma };
    const separate = { kind: "svideo", [key]: [luma, chroma] };
    const sound = audio || !n ? { audio: `${audioPin}${n + 1}` } : {};
    const shapes = {
      cvbs: [composite],
      svideo: [separate],
      both: [{ ...separate, also: [composite] }],
      pair: [composite, separate],
    };
    return shapes[shape].map((connector) => ({ ...connector, ...sound }));
  });
}

const has = (sockets, shape) => sockets.some((each) => each.shape === shape);

/**
 * An NCS6416 whose sockets share pins, with or without a black input, and a TEA6420. Where one output takes both
 * inputs of a pair there is always black: with the chroma left on, no model could say which of the two it shows.
 */
export const audioBoards = accepted(
  fc
    .record({
      inputs: fc.array(socket, { minLength: 2, maxLength: 3 }),
      outputs: fc.array(socket, { minLength: 1, maxLength: 3 }),
      black: fc.boolean(),
    })
    .map(({ inputs, outputs, black }) => ({
      name: "sockets",
      buses: BUSES.slice(0, 1),
      chips: [...matrices(1), { part: "TEA6420", id: "s" }],
      inputs: connectors(inputs, INPUT_PINS, "to", "s.in"),
      black: black || (has(outputs, "both") && has(inputs, "pair")) ? ["a.pin20"] : [],
      outputs: connectors(outputs, OUTPUT_PINS, "from", "s.out"),
    })),
);

/** Console lines that route and mute on a board, many of which it will refuse. */
export function routingLines({ inputs, outputs }, length = 12) {
  const input = fc.integer({ min: 1, max: inputs.length });
  const output = fc.integer({ min: 1, max: outputs.length });
  const line = (words, ...numbers) => fc.tuple(...numbers).map((values) => `${words} ${values.join(" ")}`);
  const audio = [
    line("audio", fc.oneof(input, fc.constantFrom("none", "follow")), output),
    line("route none", output),
    line("mute", output),
    line("unmute", output),
  ];
  const lines = fc.oneof(
    { arbitrary: line("route", input, output), weight: 5 },
    ...(outputs.some((each) => each.audio) ? audio : []),
  );
  return fc.array(lines, { minLength: length, maxLength: length });
}

/** A board of `boards`, with lines for it. */
export function withLines(boards, length) {
  return boards.chain((json) => fc.tuple(fc.constant(json), routingLines(json, length)));
}
