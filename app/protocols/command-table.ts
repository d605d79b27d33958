import { freeze } from "../../drivers/freeze.js";

/** Commands by name, in two lists: a property name made from a client's text would stay in XS for good. */
export interface CommandTable<Command> {
  readonly names: readonly string[];
  readonly commands: readonly Command[];
}

/** A key may give several names for one command, with spaces between them. */
export function commandTable<Command>(...groups: Readonly<Record<string, Command>>[]): CommandTable<Command> {
  const entries = groups
    .flatMap((group) => Object.entries(group))
    .flatMap(([names, command]) => names.split(" ").map((name) => ({ name, command })));
  return freeze({
    names: entries.map(({ name }) => name),
    commands: entries.map(({ command }) => command),
  }) as CommandTable<Command>;
}

export function lookUp<Command>(
  { names, commands }: CommandTable<Command>,
  name: string,
): Command | undefined {
  const index = names.indexOf(name);
  return index < 0 ? undefined : commands[index];
}
