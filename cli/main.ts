import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { VERSION } from "../app/version.js";
import { InputError, printable } from "../planner/files.js";
import { DEFAULT_BOARD, loadBoard, referenceBoards, type LoadedBoard } from "../planner/load.js";
import { wiringList } from "../planner/wiring.js";
import { build, link } from "./build.js";
import { flash, type FlashOptions } from "./flash.js";
import { newBoard } from "./new-board.js";
import { ToolError } from "./sdk.js";
import { simulate, type SimOptions } from "./sim.js";

const TOOL_FAILED = 1;
const BAD_INPUT = 2;
const DEFAULT_WEB_PORT = "8419";
const BOARD_HELP = "a reference board's name, or a board file";

function whole(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= lowest && Number(text) <= highest) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${lowest} to ${highest}.`);
  };
}

function load(given: string): LoadedBoard {
  const loaded = loadBoard(given);
  for (const warning of loaded.warnings) console.error(printable(warning));
  return loaded;
}

const program = new Command("switchyard")
  .description("Simulate, check, build and flash the firmware of an analog AV switcher.")
  .version(VERSION)
  .configureOutput({ outputError: (text, write) => write(printable(text)) })
  .exitOverride();

program
  .command("sim")
  .description("run the firmware on a simulated board")
  .option("--board <board>", BOARD_HELP, DEFAULT_BOARD)
  .addOption(
    new Option(
      "--script <file>",
      "run a script in simulated time, and print its events as JSON lines",
    ).conflicts(["tcp", "web", "lan"]),
  )
  .option("--flash <file>", "keep the flash in this file")
  .option("--uptime <ms>", "the tick counter at power-on", whole(-(2 ** 31), Number.MAX_SAFE_INTEGER))
  .option("--tcp <port>", "offer the control port on this loopback TCP port", whole(0, 65535))
  .option("--lan <base>", "put the unit's TCP port N at this loopback port plus N", whole(0, 65534))
  .addOption(
    new Option("--web [port]", "serve the front panel on loopback")
      .preset(DEFAULT_WEB_PORT)
      .argParser(whole(0, 65535)),
  )
  .action(async (options: SimOptions & { board: string }) =>
    process.exit(await simulate(load(options.board), options)),
  );

program
  .command("check")
  .description("explain the mistakes in a board file")
  .argument("<board>", BOARD_HELP)
  .action((given: string) => {
    const { name, inputs, outputs, chips } = load(given).board;
    console.log(
      `${name} is sound: inputs ${inputs.length}, outputs ${outputs.length}, chips ${chips.map(({ id }) => id).join(", ")}`,
    );
  });

program
  .command("boards")
  .description("list the reference boards")
  .action(() => {
    for (const name of referenceBoards())
      console.log(`${name.padEnd(17)}${loadBoard(name).board.description}`);
  });

program
  .command("new")
  .description("write a board file to start from")
  .argument("[file]", "the file to write", "board.json")
  .option("--from <board>", BOARD_HELP, "ncs6416")
  .action((file: string, { from }: { from: string }) =>
    console.log(
      printable(`wrote ${newBoard(file, load(from))}; edit it, then check it with switchyard check`),
    ),
  );

program
  .command("wiring")
  .description("print which pin goes where, and the parts that keep it safe")
  .argument("<board>", BOARD_HELP)
  .action((given: string) => console.log(printable(wiringList(load(given).board))));

program
  .command("build")
  .description("build the firmware with the installed Moddable SDK")
  .option("--board <board>", BOARD_HELP, DEFAULT_BOARD)
  .option("--out <folder>", "where to build", "build")
  .option("--link-only", "stop after the XS linker, which needs no ESP-IDF")
  .action(({ board, out, linkOnly }: { board: string; out: string; linkOnly?: boolean }) => {
    const loaded = load(board);
    if (linkOnly) console.log(`${loaded.board.name} is linked: ${link(loaded, out)}`);
    else build(loaded, out);
  });

program
  .command("flash")
  .description("build the firmware and write it to an ESP32")
  .option("--board <board>", BOARD_HELP)
  .option("--out <folder>", "where to build", "build")
  .option("--port <device>", "the ESP32's serial port; may be left out if there is only one")
  .option("--erase", "first erase the whole flash, settings too: for a module that held other firmware")
  .action((options: FlashOptions & { board?: string }) => {
    // The wrong board's pins could harm a real unit, so flashing has no default.
    if (!options.board) throw new InputError("say which board to flash, with --board");
    flash(load(options.board), options);
  });

try {
  // npm runs a script in the package's folder, but paths are meant from where the user stands.
  const { INIT_CWD, npm_lifecycle_script } = process.env;
  if (INIT_CWD && npm_lifecycle_script?.startsWith("node cli/")) process.chdir(INIT_CWD);
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode ? BAD_INPUT : 0);
  if (!(error instanceof InputError || error instanceof ToolError)) throw error;
  console.error(printable(error.message));
  process.exit(error instanceof ToolError ? TOOL_FAILED : BAD_INPUT);
}
