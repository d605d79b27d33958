/** Random traffic for a studio board, the same for the same seed. It runs under Node and under XS. */
export function trafficSource(seed) {
  const random = (count) => (seed = (seed * 48271) % 0x7fffffff) % count;
  const pick = (choices) => choices[random(choices.length)];
  const letters = () =>
    Array.from({ length: 1 + random(12) }, () => String.fromCharCode(97 + random(26))).join("");
  const junk = () => String.fromCharCode(...Array.from({ length: 1 + random(12) }, () => random(256)));
  const [input, output, preset] = [10, 9, 33].map((count) => () => 1 + random(count));
  const typed = [
    () => `route ${input()} ${output()}`,
    () => `route ${letters()} ${letters()}`,
    () => `${pick(["mute", "unmute"])} ${output()}`,
    () => `name ${pick(["input", "output", "preset"])} ${output()} ${letters()}`,
    () => `preset ${pick(["save", "recall"])} ${preset()}`,
    () => `preset set ${preset()} ${letters()}=${letters()}`,
    () => `${pick(["set", "help", "overlay", "gain 2"])} ${letters()}`,
    () => `protocol control ${pick(["sis", "sis-sw", "kramer2000", "kramer3000", "svs"])}`,
    letters,
    junk,
  ];
  const sent = [
    () => `${input()}*${output()}!`,
    () => `\x1b${input()},${letters()}NI\r`,
    () => `\x1b${letters()}\r`,
    () => `#${letters()} ${input()}\r`,
    () => `#VID ${input()}>${output()}\r`,
    () => `SVS_${letters()}\r`,
    () => String.fromCharCode(1, 0x80 + input(), 0x80 + output(), 0x81),
    junk,
  ];
  return () =>
    random(2) ? { port: "console", bytes: `${pick(typed)()}\r` } : { port: "control", bytes: pick(sent)() };
}
