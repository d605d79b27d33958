import { loadBoard, referenceBoards } from "../../planner/load.js";
import { overlapping, responseTime, send } from "./timing.js";

/** By protocol: the bytes that tie an input to output 1, and their reply. */
const TIES = {
  sis: (input) => [`${input}*1!`, `Out01 In0${input}`],
  "sis-sw": (input) => [`${input}!`, `In${input} All`],
  kramer2000: (input) => [
    String.fromCharCode(1, 0x80 + input, 0x81, 0x81),
    String.fromCharCode(0x41, 0x80 + input),
  ],
  kramer3000: (input) => [`#VID ${input}>1\r`, `VID ${input}>1`],
  svs: (input) => [`SVS_Change_Input_${input}\r`, `INPUT=${input}`],
};

/** Presets 1 and 2 of `studio`, which differ in everything. */
const OPPOSITE_PRESETS = [
  "preset save 1",
  ...["routes 4,3,3,2,7,6,7,9", "mute 3 7", "gain 2 4", "gain 6 0", "gain 7 0"],
  ...["aux 0 high", "aux 1 mid", "aux 2 high", "aux 3 mid"],
  ...["on", "colour red", "invert-y on", "invert-c on", "standard pal"].map((words) => `overlay ${words}`),
  "preset save 2",
];

function exchange(port, [bytes, reply]) {
  return { line: send(port, bytes), isAnswer: (event) => event.port === port && event.text.includes(reply) };
}

/** Inputs 2 and 3 in turn, so that each trial is a change. */
function inputOf(trial) {
  return 2 + (trial % 2);
}

async function eachCase(names, measure) {
  const results = [];
  for (const name of names) results.push({ ...(await measure(name)), where: name });
  return results;
}

function boardsWith(has) {
  return referenceBoards().filter((name) => has(loadBoard(name).board));
}

export function tie(engine) {
  const boards = boardsWith(({ ports }) => ports.some(({ name }) => name === "control"));
  const cases = boards.flatMap((board) => Object.keys(TIES).map((protocol) => `${board} ${protocol}`));
  return eachCase(cases, (name) => {
    const [board, protocol] = name.split(" ");
    return responseTime(engine, loadBoard(board), ["auto 1 off", `protocol control ${protocol}`], (n) =>
      exchange("control", TIES[protocol](inputOf(n))),
    );
  });
}

export function consoleRoute(engine) {
  return eachCase(referenceBoards(), (name) =>
    responseTime(engine, loadBoard(name), ["auto 1 off"], (n) =>
      exchange("console", [`route ${inputOf(n)} to 1\r`, `input ${inputOf(n)}`]),
    ),
  );
}

export function recall(engine) {
  const recalls = {
    sis: (preset) => exchange("control", [`${preset}.`, `Rpr0${preset}`]),
    kramer3000: (preset) => exchange("control", [`#PRST-RCL ${preset}\r`, "PRST-RCL"]),
    console: (preset) => exchange("console", [`preset recall ${preset}\r`, `preset ${preset}`]),
  };
  return eachCase(Object.keys(recalls), (name) =>
    responseTime(
      engine,
      loadBoard("studio"),
      [...OPPOSITE_PRESETS, `protocol control ${name === "console" ? "sis" : name}`],
      (n) => recalls[name](1 + (n % 2)),
    ),
  );
}

/** A press that changes output 1: to another input, or else to black and back, or else into standby. */
export function press({ buttons }, trial) {
  const input = inputOf(trial);
  const choices = [
    ["input", input, (shown) => shown === input],
    ["mute", 0, (shown) => (shown === null) === (trial % 2 === 0)],
    ["standby", 0, (shown) => shown === null, ["standby off", "@wait 400"]],
  ];
  for (const [action, value, isWanted, before = []] of choices) {
    const button = buttons.find(
      ({ press, hold }) => !hold && press?.type === action && press.value === value,
    );
    const isAnswer = ({ type, outputs }) => type === "picture" && isWanted(outputs[1]);
    if (button) return { before, line: `@press ${button.id}`, isAnswer };
  }
  return undefined;
}

/** Changes every row of the display that it can. The press comes once that has begun to be drawn. */
function redraw(board, trial) {
  return overlapping(board, send("console", `route ${trial % 2 ? 1 : 4} to all\r`), 14 + trial);
}

function button(engine, name, { clean, during }) {
  const loaded = loadBoard(name);
  return responseTime(engine, loaded, ["auto 1 off", "route 1 to 1"], (n) => {
    const trial = press(loaded.board, n);
    return { ...trial, clean, before: during ? [...trial.before, during(loaded.board, n)] : trial.before };
  });
}

/** A contact that bounces can stay open for longer than the budget, which no firmware could make up. */
export function buttonAtRest(engine) {
  return eachCase(
    boardsWith((board) => press(board, 0)),
    (name) => button(engine, name, { clean: true }),
  );
}

/** With bounce, on every board. What the press collides with is the point, so the worst trial counts. */
export function buttonDuringRedraw(engine) {
  const boards = boardsWith((board) => press(board, 0));
  return eachCase(boards, async (name) => {
    const { worst } = await button(engine, name, { during: redraw });
    return { figure: worst };
  });
}
