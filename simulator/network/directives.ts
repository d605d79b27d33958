import type { NetworkAction } from "./actions.js";

/** The words after a directive. Each method takes some, or throws. */
interface Arguments {
  readonly left: number;
  word(what: string): string;
  choice<const T extends string>(what: string, choices: readonly T[]): T;
  number(what: string, lowest: number, highest: number): number;
  /** The rest of the line as a JSON string, with one character for each byte. */
  bytes(): string;
}

const PEER = "a name for the peer";

function publish(words: Arguments, retain: boolean): NetworkAction {
  return { do: "network", what: "publish", topic: words.word("the topic"), payload: words.bytes(), retain };
}

export const NETWORK_DIRECTIVES: Readonly<Record<string, (words: Arguments) => NetworkAction>> = {
  "@link": (words) => ({
    do: "network",
    what: "link",
    condition: words.choice("a state of the link", ["up", "down", "no-dhcp"]),
  }),
  "@access-point": (words) => ({
    do: "network",
    what: "access-point",
    accessPoint: { name: words.word("its name"), password: words.left ? words.word("its password") : "" },
  }),
  "@broker": (words) => ({
    do: "network",
    what: "broker",
    condition: words.choice("a state of the broker", ["up", "down", "silent"]),
  }),
  "@publish": (words) => publish(words, false),
  "@retain": (words) => publish(words, true),
  "@connect": (words) => ({
    do: "network",
    what: "connect",
    peer: words.word(PEER),
    port: words.number("the port", 1, 65535),
  }),
  "@tcp": (words) => ({ do: "network", what: "send", peer: words.word(PEER), bytes: words.bytes() }),
  "@stall": (words) => ({ do: "network", what: "stall", peer: words.word(PEER) }),
  "@disconnect": (words) => ({
    do: "network",
    what: "disconnect",
    peer: words.word(PEER),
    how: words.left ? words.choice("a way to go", ["end", "reset", "vanish"]) : "end",
  }),
};
