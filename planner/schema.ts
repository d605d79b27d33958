import { z } from "zod";
import { AUTO_MODES, BAUD_RATES, MAX_NAME_LENGTH, PROTOCOL_NAMES } from "../app/settings/setting-specs.js";
import { isPlainText } from "../app/text.js";
import { KINDS } from "./board.js";
import { PARTS } from "./catalog.js";
import { didYouMean } from "./problems.js";

const MAX_INPUTS = 99;
const MAX_OUTPUTS = 48;
const MAX_CHIPS = 24;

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

function among(numbers: readonly number[]): z.ZodType<number> {
  const error = `expected one of ${numbers.join(", ")}`;
  return z.union(
    [z.literal(numbers, { error }), z.string().transform(Number).pipe(z.literal(numbers, { error }))],
    { error },
  );
}

/** One of `words`, in any letter case. */
function word<const Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  const anyCase = (text: string): string =>
    text.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
  return z
    .string()
    .regex(new RegExp(`^\\s*(${words.map(anyCase).join("|")})\\s*$`), {
      error: (issue) =>
        `${JSON.stringify(issue.input)} is not known; ${didYouMean(String(issue.input), words)}`,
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
  .max(40)
  .describe("input N, output N, next, seek, mute, standby, preset N, save N or lock.");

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
  part: word(PARTS),
  id: id.optional().describe("The part's name in lower case, unless given."),
  bus: whole(0, 1).optional(),
  address: whole(0, 255).optional().describe('7-bit, as 75 or "0x4B".'),
  lines: z.record(z.string(), line).optional(),
  railDelayMs: whole(1, 500).optional().describe("NJW1329: how long a supply rail takes to rise or fall."),
  volts: among([3.3, 5]).optional().describe("MCP23017: its supply."),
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
  receive: pin,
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
        press: action.optional(),
        hold: action.optional(),
        led: pin.optional(),
        ledActiveLow: z.boolean().optional(),
      }),
    )
    .max(48)
    .optional(),
});

const follow = object({
  set: reference.describe('An AUX line such as "njw1320.aux0", or "njm2256.colour".'),
  port: reference.optional().describe('The PORT line that it copies, such as "njw1320.port0".'),
  output: connector.optional().describe("The output whose route it follows."),
  inputs: z.record(z.string(), reference).optional().describe("The value for each input, by number or name."),
  otherwise: reference.optional(),
});

const kind = word(Object.keys(KINDS) as (keyof typeof KINDS)[]);

export const boardFile = object({
  $schema: z.string().optional(),
  name: z
    .string()
    .trim()
    .regex(/^\w[\w .-]{0,19}$/, { error: "expected up to 20 ASCII letters, digits, spaces, dots or dashes" }),
  description: z.string().max(200).optional(),
  buses: z
    .array(object({ data: pin, clock: pin, hz: whole(25_000, 20_000_000).optional() }))
    .min(1)
    .max(2, { error: "the ESP32 has two I2C controllers" }),
  chips: z.array(chip).min(1).max(MAX_CHIPS),
  wires: z
    .array(object({ from: reference, to: reference }))
    .max(32)
    .optional(),
  inputs: z
    .array(object({ name: name.optional(), kind, to: pins }))
    .min(1)
    .max(MAX_INPUTS),
  black: z.array(reference).max(8).optional().describe("Chip inputs held at black, which serve as mute."),
  outputs: z
    .array(
      object({
        name: name.optional(),
        kind,
        from: pins,
        auto: word(AUTO_MODES).optional(),
        overlay: reference.optional(),
      }),
    )
    .min(1)
    .max(MAX_OUTPUTS),
  follow: z.array(follow).max(16).optional(),
  ports: z.record(z.string(), port).optional(),
  panel: panel.optional(),
  refreshMs: whole(0, 3_600_000).optional().describe("How often each chip is rewritten. 0 is never."),
  allowStrappingPins: z.array(whole(0, 39)).max(5).optional(),
}).meta({ title: "Switchyard board" });

export type BoardFile = z.output<typeof boardFile>;

export function jsonSchema(): object {
  return z.toJSONSchema(boardFile, { io: "input", target: "draft-7", reused: "ref" });
}
