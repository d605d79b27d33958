import {
  audioPins,
  samePin,
  videoPins,
  type Board,
  type BoardInput,
  type BoardOutput,
  type ChipPin,
} from "./board.js";
import { infoOf } from "./catalog.js";
import { didYouMean, type Problems } from "./problems.js";

function listed(pins: readonly ChipPin[]): string {
  return pins.map(({ chip, pin }) => `${chip}.${pin}`).join(", ");
}

/** Each kind that a connector carries, with its pins. */
function kindsOf(connector: BoardInput | BoardOutput): readonly { kind: string; pins: readonly ChipPin[] }[] {
  return connector.forms.length ? connector.forms : [{ kind: "audio", pins: audioPins(connector) }];
}

/** Sharing pins is for sockets of several kinds, or a picture with a choice of sound. Else it is likely a slip. */
function checkTwins(key: "inputs" | "outputs", board: Board, problems: Problems): void {
  const connectors = board[key];
  connectors.forEach((connector, index) => {
    const place = [key, index, connector.kind === "audio" ? "audio" : key === "inputs" ? "to" : "from"];
    connectors.slice(0, index).forEach((other, otherIndex) => {
      if (other.name.toLowerCase() === connector.name.toLowerCase())
        problems.error([key, index, "name"], `two ${key} are called "${connector.name}"; rename one`);
      if (listed(audioPins(other)) !== listed(audioPins(connector))) return;
      for (const { kind, pins } of kindsOf(connector)) {
        const theirs = kindsOf(other).find((each) => each.kind === kind)?.pins ?? [];
        const shared = pins.filter((pin) => theirs.some((each) => samePin(each, pin)));
        const message = `${listed(shared)} is already used by ${key}[${otherIndex}], of the same kind; give one of them another pin`;
        if (shared.length === pins.length && kind === connector.kind) problems.error(place, message);
        else if (shared.length) problems.warning(place, `${message}, unless they share it on purpose`);
      }
    });
  });
}

function checkOverlays({ chips, outputs }: Board, problems: Problems): void {
  const known = chips.filter(({ part }) => part === "NJM2256").map(({ id }) => id);
  outputs.forEach(({ overlay, forms, kind, pins }, index) => {
    if (overlay === undefined) return;
    const place = ["outputs", index, "overlay"];
    const first = outputs.findIndex((other) => other.overlay === overlay);
    if (!known.includes(overlay))
      problems.error(place, `there is no NJM2256 called "${overlay}"; ${didYouMean(overlay, known)}`);
    else if (!forms.some((form) => form.kind === "component"))
      problems.error(
        place,
        `the NJM2256 works on Y, R-Y and B-Y, and cannot colour ${kind}; move it to a component output`,
      );
    else if (listed(outputs[first].pins) !== listed(pins))
      problems.error(
        place,
        `${overlay} has one video path, which outputs[${first}] takes; fit another NJM2256`,
      );
  });
}

/** The chip inputs that a detector steps through all the time, behind a selector with no output or wire. */
function scannedPins({ chips, outputs, wires }: Board): ChipPin[] {
  const used = [
    ...outputs.flatMap((output) => [...videoPins(output), ...audioPins(output)]),
    ...wires.map(({ from }) => from),
  ];
  return chips.flatMap((chip) =>
    infoOf(chip).selectors.flatMap((selector) => {
      const watched = selector.detector && chip.lines[selector.detector]?.detector?.follows;
      const isUsed = used.some((pin) => pin.chip === chip.id && selector.outputs.includes(pin.pin));
      return watched && selector.outputs.includes(watched) && !isUsed
        ? selector.inputs.map((pin) => ({ chip: chip.id, pin }))
        : [];
    }),
  );
}

function checkScanners(board: Board, problems: Problems): void {
  const { chips, inputs } = board;
  const scanned = scannedPins(board);
  chips.forEach(({ id, selector }, index) => {
    if (selector?.breakMs && scanned.some(({ chip }) => chip === id))
      problems.error(
        ["chips", index],
        "a scanner steps all the time, which would wear relays out; use a multiplexer",
      );
  });
  // A detector that was on screen would show the tapped signal in place of the picture.
  inputs.forEach(({ taps }, index) => {
    const unseen = taps.filter((tap) => !scanned.some((pin) => samePin(pin, tap)));
    if (unseen.length)
      problems.error(
        ["inputs", index, "tap"],
        `no spare detector sees ${listed(unseen)}; give that chip a LOS line that follows a selector with no output or wire`,
      );
  });
}

/** A selector has one position, so its sound can only be that of the picture that it passes. */
function checkSelectors({ chips, inputs, outputs }: Board, problems: Problems): void {
  for (const [chipIndex, { id, lines, selector }] of chips.entries()) {
    if (!selector) continue;
    const on = (pins: readonly ChipPin[]): ChipPin[] => pins.filter(({ chip }) => chip === id);
    if (lines.vlos && on(inputs.flatMap(audioPins)).length)
      problems.warning(
        ["chips", chipIndex, "lines", "vlos"],
        'a search for a signal steps this selector, and would be heard; give the sound its own selector, or each input a "presence" line',
      );
    if (![...inputs, ...outputs].some((connector) => on(videoPins(connector)).length)) continue;
    for (const [key, connectors] of Object.entries({ inputs, outputs }))
      connectors.forEach((connector, index) => {
        const picture = videoPins(connector);
        const apart = on(audioPins(connector)).filter((pin) => !picture.some((each) => samePin(each, pin)));
        if (apart.length && (picture.length || key === "outputs"))
          problems.error(
            [key, index, "audio"],
            `${id} switches video too, so sound on ${listed(apart)} would go with another's picture; name the pin that this picture is on, or give the sound its own selector`,
          );
      });
  }
}

function checkPresence({ inputs }: Board, problems: Problems): void {
  const ports = inputs.map(({ presence }) =>
    presence && "port" in presence ? listed([presence.port]) : undefined,
  );
  ports.forEach((port, index) => {
    if (port && ports.indexOf(port) < index)
      problems.error(
        ["inputs", index, "presence"],
        `${port} is already used by inputs[${ports.indexOf(port)}].presence; give one of them another line`,
      );
  });
}

/** The mistakes that lie between connectors, each of which is sound by itself. */
export function checkConnectors(board: Board, problems: Problems): void {
  checkTwins("inputs", board, problems);
  checkTwins("outputs", board, problems);
  checkOverlays(board, problems);
  checkScanners(board, problems);
  checkSelectors(board, problems);
  checkPresence(board, problems);
}
