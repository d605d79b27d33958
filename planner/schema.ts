import { z } from "zod";
import { ACTIONS } from "../app/panel-plan.js";
import { AUTO_MODES, BAUD_RATES, MAX_NAME_LENGTH, PROTOCOL_NAMES } from "../app/settings/setting-specs.js";
import { isPlainText } from "../app/text.js";
import { KINDS, type Kind } from "./board.js";
import { MAX_SELECTOR_INPUTS, PARTS } from "./catalog.js";
import { didYouMean } from "./problems.js";
import { relativeOf } from "./relatives.js";

const MAX_INPUTS = 99;
const MAX_OUTPUTS = 48;
const MAX_CHIPS = 24;
const MAX_FOLLOWS = 48;

function object<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? JSON.stringify(issue.keys.map((key) => didYouMean(key, keys)))
        : undefined,
  });
}

/** A whole number, which may be written as a string in decimal or hex. */
function whole(lowest: number, highest: number): z.ZodType<number> {
  const error = `expected a whole number from ${lowest} to ${highest}`;
  const range = z.int({ error }).min(lowest, { error }).max(highest, { error });
  const text = z.string().regex(/^\s*(0[xX][0-9a-fA-F]+|\d+)\s*$/, { error });
  return z.union([range, text.transform(Number).pipe(range)], { error });
}

function among<const Allowed extends number>(numbers: readonly Allowed[]): z.ZodType<Allowed> {
  const error = `expected one of ${numbers.join(", ")}`;
  return z.union(
    [z.literal(numbers, { error }), z.string().transform(Number).pipe(z.literal(numbers, { error }))],
    { error },
  );
}

/** One of `words`, in any letter case. `advise` may know better than a near spelling what was meant. */
function word<const Word extends string>(
  words: readonly Word[],
  advise?: (given: string) => string | undefined,
): z.ZodType<Word> {
  const anyCase = (text: string): string =>
    text.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
  return z
    .string()
    .regex(new RegExp(`^\\s*(${words.map(anyCase).join("|")})\\s*$`), {
      error: (issue) =>
        `${JSON.stringify(issue.input)} is not known; ${advise?.(String(issue.input)) ?? didYouMean(String(issue.input), words)}`,
    })
    .meta({ examples: [...words] })
    .transform((text) => words.filter((each) => each.toLowerCase() === text.trim().toLowerCase())[0]);
}

const id = z
  .string()
  .trim()
  .regex(/^[A-Za-z][\w-]{0,15}$/, { error: "expected a letter, then up to 15 letters, digits, - or _" })
  .toLowerCase();
const reference = z.string().trim().max(40).toLowerCase();
const name = z
  .string()
  .trim()
  .min(1)
  .refine((text) => isPlainText(text, MAX_NAME_LENGTH), {
    error: `expected at most ${MAX_NAME_LENGTH} printable characters`,
  });
const level = word(["low", "high"]);
const pin = z
  .union([z.int().min(0), reference], {
    error: 'expected a GPIO number, or an expander line such as "panel.a3"',
  })
  .describe('A GPIO number, or an expander line such as "panel.a3".');
const pins = z
  .union([reference.transform((one) => [one]), z.array(reference).min(1).max(16)], {
    error: 'expected a chip pin such as "njw1328.vin1", or a list of them',
  })
  .describe('A chip pin such as "njw1328.vin1", or one for each signal.');
const connector = z.union([z.int(), z.string().trim()], { error: "expected a number or a name" });
const action = z
  .string()
  .trim()
  .max(60)
  .describe(`One of ${Object.keys(ACTIONS).join(", ")}, as in "input 2" or "route 2 to 1".`);

const line = object({
  drive: pin.optional(),
  sense: pin.optional(),
  strap: level.optional(),
  rest: level.optional().describe("A sensed line's level until something drives it. Used by the simulator."),
  activeLow: z.boolean().optional().describe("An inverter stands between the pin and the chip."),
  follows: reference.optional().describe("LOS lines: an output of the selector that feeds the detector."),
  settleMs: whole(1, 500).optional().describe("LOS lines: how long the line takes to follow a change."),
  blindWhenMuted: z
    .boolean()
    .optional()
    .describe("LOS lines: muting the selector's outputs blinds the detector."),
});

const chip = object({
  part: word(PARTS, relativeOf),
  id: id.optional().describe("The part's name in lower case, unless given."),
  bus: whole(0, 1).optional(),
  address: whole(0, 255).optional().describe('7-bit, as 75 or "0x4B".'),
  lines: z.record(z.string(), line).optional(),
  railDelayMs: whole(1, 500).optional().describe("NJW1329: how long a supply rail takes to rise or fall."),
  volts: among([3.3, 5]).optional().describe("An expander's supply."),
  inputs: whole(1, MAX_SELECTOR_INPUTS)
    .optional()
    .describe("SELECTOR: how many inputs it has, if fewer than its lines can select."),
  signals: whole(1, 5).optional().describe("SELECTOR: how many video signals each input has."),
  relay: z
    .boolean()
    .optional()
    .describe("SELECTOR: it is made of relays, which must break before they make."),
  breakMs: whole(1, 500).optional().describe("SELECTOR: how long its relays take to open."),
  height: among([32, 64]).optional().describe("A display's height in pixels."),
  upsideDown: z.boolean().optional().describe("A display is mounted upside down."),
  labels: z
    .record(
      z.string(),
      z
        .array(
          z.string().regex(/^[!#-~]{1,12}$/, { error: "expected one ASCII word of up to 12 characters" }),
        )
        .length(3),
    )
    .optional()
    .describe("NJW1320: words for the low, mid and high levels of aux0-3 and port0-3."),
});

const port = object({
  uart: whole(0, 2),
  receive: pin.optional().describe("Left out on a port that only transmits."),
  transmit: pin,
  baud: among(BAUD_RATES).optional(),
  protocol: word(PROTOCOL_NAMES).optional(),
});

const panel = object({
  knob: object({
    a: pin,
    b: pin,
    push: pin.optional(),
    countsPerDetent: among([1, 2, 4]).optional(),
  }).optional(),
  buttons: z
    .array(
      object({
        id,
        pin,
        activeHigh: z.boolean().optional().describe("It closes to the supply, not to ground."),
        press: action.optional(),
        hold: action.optional(),
        led: pin.optional(),
        ledActiveLow: z.boolean().optional(),
      }),
    )
    .max(48)
    .optional(),
  leds: z
    .array(object({ id: id.optional(), pin, shows: action, activeLow: z.boolean().optional() }))
    .max(48)
    .optional()
    .describe("LEDs without a button."),
  remote: object({ pin }).optional().describe("An infrared receiver."),
  reset: id
    .optional()
    .describe('What makes a factory reset if held at power-on: a button\'s id, "knob" or "none".'),
});

const follow = object({
  set: pin.describe(
    'A GPIO, a line of an expander, an AUX line such as "njw1320.aux0", or "njm2256.colour".',
  ),
  port: reference.optional().describe('The PORT line that it copies, such as "njw1320.port0".'),
  output: connector.optional().describe("The output that it follows."),
  inputs: z.record(z.string(), reference).optional().describe("The value for each input, by number or name."),
  kinds: z.record(z.string(), reference).optional().describe("The value for each kind of input."),
  tied: reference.optional().describe("The value for any other input."),
  otherwise: reference
    .optional()
    .describe("The value when nothing else applies, as when the output is untied."),
  muted: reference.optional().describe("The value while the output is muted."),
  standby: reference.optional().describe("The value in standby."),
  safe: level.optional().describe("A pin's level from reset until the routes are known."),
});

const kind = word(Object.keys(KINDS) as Kind[]);

function otherKinds<Form>(form: z.ZodType<Form>): z.ZodType<Form[] | undefined> {
  return z
    .array(form)
    .max(Object.keys(KINDS).length - 1)
    .optional()
    .describe("Other kinds that the same socket can carry.");
}

const presence = z
  .union(
    [
      pin.transform((sense) => ({ sense, activeLow: false })),
      object({ sense: pin, activeLow: z.boolean().optional() }),
    ],
    {
      error: 'expected a pin, a PORT line such as "njw1320.port0", or { "sense": PIN, "activeLow": true }',
    },
  )
  .describe("A line that is high while the input has a source.");

const input = object({
  name: name.optional(),
  kind: kind.optional(),
  to: pins.optional(),
  also: otherKinds(object({ kind, to: pins })),
  tap: pins.optional().describe("A chip input that gets one of its signals, for a detector only."),
  presence: presence.optional(),
  audio: pins.optional().describe('The stereo chip input of its sound, such as "tea6420.in1".'),
});

const output = object({
  name: name.optional(),
  kind: kind.optional(),
  from: pins.optional(),
  also: otherKinds(object({ kind, from: pins })),
  audio: pins.optional().describe('The stereo chip output of its sound, such as "tea6420.out1".'),
  auto: word(AUTO_MODES).optional(),
  overlay: reference.optional(),
});

export const boardFile = object({
  $schema: z.string().optional(),
  name: z
    .string()
    .trim()
    .regex(/^\w[\w .-]{0,19}$/, { error: "expected up to 20 ASCII letters, digits, spaces, dots or dashes" }),
  description: z.string().max(200).optional(),
  buses: z
    .array(object({ data: pin, clock: pin, hz: whole(25_000, 20_000_000).optional() }))
    .max(2, { error: "the ESP32 has two I2C controllers" })
    .optional(),
  chips: z.array(chip).min(1).max(MAX_CHIPS),
  wires: z
    .array(object({ from: reference, to: reference }))
    .max(32)
    .optional(),
  inputs: z.array(input).min(1).max(MAX_INPUTS),
  black: z.array(reference).max(8).optional().describe("Chip inputs held at black, which serve as mute."),
  outputs: z.array(output).min(1).max(MAX_OUTPUTS),
  follow: z.array(follow).max(MAX_FOLLOWS).optional(),
  ports: z.record(z.string(), port).optional(),
  panel: panel.optional(),
  network: word(["wifi", "ethernet"]).optional().describe("Ethernet is that of a WT32-ETH01."),
  refreshMs: whole(0, 3_600_000).optional().describe("How often each chip is rewritten. 0 is never."),
  allowStrappingPins: z.array(whole(0, 39)).max(5).optional(),
}).meta({ title: "Switchyard board" });

export type BoardFile = z.output<typeof boardFile>;
export type FileChip = BoardFile["chips"][number];

export function idOf({ id, part }: FileChip): string {
  return id ?? part.toLowerCase();
}

export function jsonSchema(): object {
  return z.toJSONSchema(boardFile, { io: "input", target: "draft-7", reused: "ref" });
}
