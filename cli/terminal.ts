import { InputError, printable } from "../planner/files.js";
import { utf8 } from "../simulator/esp32/bytes.js";
import { MS, type SimEvent } from "../simulator/esp32/world.js";
import { parseAction } from "../simulator/script/parse.js";
import { begin } from "../simulator/script/steps.js";
import { SteadyOutputs } from "../simulator/steady-outputs.js";
import { MOST_PENDING_BYTES, type Live } from "../simulator/live.js";

const CTRL_C = "\x03";
const CTRL_D = "\x04";
const MAX_DIRECTIVE_BYTES = 4096;
const QUIET_US = 100 * MS;
/** A button pressed any sooner counts as held at power-on. */
const BOOT_US = 400 * MS;

/** One character for each byte. Held until the tick is over, so that a port which a reply names is bound by then. */
function write(bytes: string): void {
  process.stdout.cork();
  process.stdout.write(bytes, "latin1");
  setImmediate(() => process.stdout.uncork());
}

/** Connects the console to this process's terminal or pipes. Lines that start with `@` are script directives. */
export class Terminal {
  readonly #live: Live;
  readonly #quit: () => void;
  readonly #quitAtEnd: boolean;
  readonly #interactive = process.stdin.isTTY === true;
  #input = "";
  #inputEnded = false;
  #lastKey = "\n";
  #directive: string | undefined;
  /** Piped input waits for a directive to finish, as a script does. */
  #busyUntil = 0;
  /** What the firmware has printed since its last line end. */
  #openLine = "";
  readonly #outputs: SteadyOutputs[];

  constructor(live: Live, quit: () => void, quitAtEnd: boolean) {
    this.#live = live;
    this.#quit = quit;
    this.#quitAtEnd = quitAtEnd;
    const { board, rig } = live.simulation;
    const sound = board.outputs.some(({ audio }) => audio) ? [new SteadyOutputs("sound", rig.sound())] : [];
    this.#outputs = [new SteadyOutputs("picture", rig.picture()), ...sound];
    live.listen((event) => this.#notice(event));
    live.onTick(() => this.#tick());
    if (this.#interactive) process.stdin.setRawMode(true);
    process.stdin.on("data", (data) => {
      this.#input += data.toString("latin1");
      if (this.#input.length > MOST_PENDING_BYTES) process.stdin.pause();
    });
    process.stdin.on("end", () => (this.#inputEnded = true));
    this.#busyUntil = BOOT_US;
  }

  /** Prints a line of the simulator's own, and puts back what was under the cursor. */
  note(text: string): void {
    const clear = process.stdout.isTTY ? "\r\x1b[K" : this.#openLine ? "\r\n" : "";
    write(`${clear}${utf8(`[${printable(text)}]`)}\r\n${this.#openLine}${this.#directive ?? ""}`);
  }

  #print(text: string): void {
    write(text);
    const line = this.#openLine + text;
    this.#openLine = line
      .slice(Math.max(line.lastIndexOf("\n"), line.lastIndexOf("\r")) + 1)
      .slice(-MAX_DIRECTIVE_BYTES);
  }

  #notice(event: SimEvent): void {
    if (event.type === "serial" && event.port === "console") this.#print(event.text);
    else if (event.type === "violation" || event.type === "crash")
      this.note(`${event.type}: ${event.message}`);
    else if (event.type === "restart") this.note(`restart: ${event.reason}`);
    else if (event.type === "link") this.note(`link: ${event.address ?? "down"}`);
    else if (event.type === "tcp")
      this.note(`${event.peer}: ${"text" in event ? JSON.stringify(event.text) : event.closed}`);
    else if (event.type === "picture" || event.type === "sound")
      this.#outputs.find(({ type }) => type === event.type)?.change(event.outputs, event.t * MS);
  }

  #showOutputs(): void {
    const { now } = this.#live.simulation.world;
    if (now < QUIET_US || now - this.#live.simulation.cable("console").busyUntil < MS) return;
    for (const outputs of this.#outputs) {
      const news = outputs.news(now);
      if (news) this.note(news);
    }
  }

  #tick(): void {
    const { world, cables } = this.#live.simulation;
    const console = this.#live.simulation.cable("console");
    const quiet = (): boolean =>
      cables.every(({ pending, busyUntil }) => !pending && world.now - busyUntil > QUIET_US);
    while (this.#input && world.now >= this.#busyUntil && console.pending < MOST_PENDING_BYTES) {
      const startsDirective = this.#input[0] === "@" && `\r\n${CTRL_C}`.includes(this.#lastKey);
      if (startsDirective && !this.#interactive && !quiet()) break;
      if (startsDirective) this.#directive ??= "";
      this.#key(this.#input[0]);
      this.#input = this.#input.slice(1);
    }
    if (this.#input.length <= MOST_PENDING_BYTES) process.stdin.resume();
    this.#showOutputs();
    if (!this.#inputEnded || this.#input || world.now < this.#busyUntil) return;
    if (!"\r\n".includes(this.#lastKey)) this.#key("\n");
    else if (this.#quitAtEnd && quiet()) this.#quit();
  }

  #key(key: string): void {
    const previous = this.#lastKey;
    this.#lastKey = key;
    // The firmware has a use for one Ctrl-C.
    if (this.#interactive && (key === CTRL_D || (key === CTRL_C && previous === CTRL_C))) this.#quit();
    else if (this.#directive !== undefined) this.#editDirective(key, this.#directive);
    else this.#live.simulation.cable("console").send(key);
  }

  #editDirective(key: string, text: string): void {
    if (key === "\r" || key === "\n" || key === CTRL_C) {
      this.#directive = undefined;
      write(`\r\n${this.#openLine}`);
      if (key !== CTRL_C) this.#run(text);
    } else if (key === "\x7f" || key === "\b") {
      this.#directive = text.slice(0, -1) || undefined;
      if (!this.#directive) this.#lastKey = "\n";
      write("\b \b");
    } else if (key >= " " && text.length <= MAX_DIRECTIVE_BYTES) {
      this.#directive = text + key;
      write(key < "\x7f" ? key : "?");
    }
  }

  #run(bytes: string): void {
    const { simulation } = this.#live;
    try {
      if (bytes.length > MAX_DIRECTIVE_BYTES)
        throw new InputError(`a typed directive may have ${MAX_DIRECTIVE_BYTES} bytes at most`);
      const action = parseAction(Buffer.from(bytes, "latin1").toString(), simulation.board);
      const takes = action ? begin(simulation, action) : 0;
      if (!this.#interactive) this.#busyUntil = simulation.world.now + takes * MS;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.note(error.message);
    }
  }
}
