import fc from "fast-check";

/** Any script line for a board: commands, hands, signals and faults. */
export function anyLine({ inputs, outputs, chips, buttons, buses, knob, ports }) {
  const pick = (...choices) => fc.constantFrom(...choices);
  const line = (...parts) =>
    fc
      .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
      .map((words) => words.join(" "));
  const input = fc.integer({ min: 0, max: inputs.length + 1 });
  const output = fc.integer({ min: 1, max: outputs.length + 1 });
  const preset = pick(1, 2, 3);
  const onOff = pick("on", "off");
  const sensed = chips.flatMap(({ id, lines }) =>
    ["mute", "ps"].filter((name) => lines[name]?.use === "sense").map((name) => `${id}.${name}`),
  );
  return fc.oneof(
    line("route", input, fc.oneof(output, pick("all"))),
    line("routes", fc.array(input, { minLength: 1, maxLength: outputs.length }).map(String)),
    line(pick("mute", "unmute", "seek"), output),
    line(pick("standby", "lock", "overlay", "blackout", "supply", "trace"), onOff),
    line("gain", output, pick(0, 4, 6)),
    line("auto", output, pick("off", "last", "priority")),
    line("preset", pick("save", "recall"), preset),
    line("detect", input),
    ...(outputs.some(({ audio }) => audio?.length)
      ? [line("audio", fc.oneof(input, pick("follow", "mute", "unmute")), output)]
      : []),
    pick(
      "scan",
      "port",
      "set sleep 1",
      "set loss 200",
      "@power-cycle",
      "@fault flash full",
      "@fault flash clear",
    ),
    line(
      `@send ${ports.findLast(({ receive }) => receive !== undefined).name}`,
      fc
        .tuple(input, output, pick("!", "B", "."))
        .map(([i, o, end]) => `"${end === "." ? "" : `${i}*`}${o}${end}"`),
    ),
    line("@press", pick(...(knob.push ? ["knob"] : []), ...buttons.map(({ id }) => id)), pick(30, 80, 900)),
    line("@turn", fc.integer({ min: -9, max: 9 }), pick(5, 40)),
    line("@signal", fc.integer({ min: 1, max: inputs.length }), pick("on", "on", "off", "chatter")),
    line(
      "@fault",
      pick(...chips.filter(({ i2c }) => i2c).map(({ id }) => id)),
      pick("nack", "reset", "clear", "clear"),
    ),
    line("@fault", pick(...buses.map((_, n) => `bus${n}`)), pick("stuck", "shorted", "clear", "clear")),
    line("@wait", pick(3, 30, 300, 1500)),
    ...(sensed.length ? [line("@line", pick(...sensed), pick("low", "high"))] : []),
  );
}
