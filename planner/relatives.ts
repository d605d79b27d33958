/** Parts that people have in their drawers, each with the known part that is nearest and how the two differ. */
const RELATIVES: readonly [name: RegExp, advice: string][] = [
  [
    /^TEA6415/,
    'write "NCS6416", which has the same pin codes and addresses; but give a TEA6415 its own 10 V supply, not the 5 V of the wiring list, and buffer its outputs for 75 ohms',
  ],
  [
    /^NJW1321/,
    "the nearest is the NJW1320, which has three outputs where this has two, and other pins; its driver was not written for this one",
  ],
  [
    /^TEA6422/,
    "the nearest is the TEA6420, which has 5 inputs, 4 outputs and gain where this has 6, 3 and none; its driver was not written for this one",
  ],
  [
    /^NJM2247/,
    "the nearest is the NJM2256, which switches faster; compare their pins and levels before you use it as one",
  ],
  [/^(PCF8574A|PCA8574)/, 'write "PCF8574"; the A version differs in its addresses, "0x38" to "0x3F"'],
  [
    /^PCF8575/,
    "the nearest is the PCF8574, which has 8 lines where this has 16; use two of those, or an MCP23017",
  ],
  [
    /^MCP23008/,
    "the nearest is the MCP23017, which has 16 lines where this has 8, and other registers; use that, or a PCF8574",
  ],
  [/^MCP23S17/, "this is the MCP23017 with SPI in place of I2C; use the MCP23017"],
  [/^SSD13(09|15)/, 'write "SSD1306", whose commands it shares for the most part; it has not been tried'],
  [
    /^SH1107/,
    "the nearest is the SH1106, which has 64 rows where this has 128; it needs a driver of its own",
  ],
  [
    /^(CD|HEF|MC1|(SN|CD)?74[A-Z]+)?40(5[123]|67)/,
    'write "SELECTOR", with its address pins as the lines "s0" and up, and its inhibit pin as "enable" with "activeLow"',
  ],
  [/^RELAY/, 'write "SELECTOR" with "relay": true, and a line "in1" and up for each coil'],
];

export function relativeOf(part: string): string | undefined {
  const name = part.trim().toUpperCase();
  return RELATIVES.find(([pattern]) => pattern.test(name))?.[1];
}
