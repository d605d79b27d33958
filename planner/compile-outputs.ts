import type { ControlPlan, Destination, LanePlan, Path, SoundPlan, TapEnd } from "../app/plan.js";
import { samePin, videoPins, type Board, type BoardInput, type BoardOutput, type ChipPin } from "./board.js";
import type { Selector, Selectors } from "./compile-selectors.js";

/** A level of an output before it is compared with the others: its chip outputs, and what reaches each. */
interface Draft {
  readonly output: number;
  readonly pins: readonly ChipPin[];
  readonly selectors: readonly Selector[];
  /** By input from 0, then by pin. Undefined for an input that cannot reach it. */
  readonly paths: readonly (readonly Path[][] | undefined)[];
  /** The same for outputs that always show the same input. */
  readonly likeness: string;
}

/** Works out the ways from every input to the video and the audio of every output. */
export class Destinations {
  /** By output from 0. An output with audio alone has that in place of its video. */
  readonly video: Destination[] = [];
  readonly audio: (SoundPlan | undefined)[] = [];
  laneCount = 0;
  readonly #board: Board;
  readonly #selectors: Selectors;
  readonly #controls: ControlPlan[];
  readonly #pictures: Draft[];
  readonly #sounds: Draft[];

  /** The gains are added to `controls`. */
  constructor(board: Board, selectors: Selectors, controls: ControlPlan[]) {
    this.#board = board;
    this.#selectors = selectors;
    this.#controls = controls;
    this.#pictures = board.outputs.map((output, index) =>
      output.forms.length ? this.#draftVideo(output, index + 1) : this.#draftAudio(output, index + 1),
    );
    this.#sounds = board.outputs.flatMap((output, index) =>
      output.audio && !this.#isInline(output, index + 1) ? this.#draftAudio(output, index + 1) : [],
    );
    board.outputs.forEach((output, index) => {
      const picture = this.#pictures[index];
      const gain = output.forms.length ? this.#gain(picture, "gain", "6") : undefined;
      this.video.push({ ...this.#finish(picture, this.#pictures), gain });
      this.audio.push(output.audio && this.#sound(output, index + 1));
    });
  }

  endsAt(pin: ChipPin): TapEnd[] {
    return [...this.#pictures, ...this.#sounds].flatMap((draft): TapEnd[] => {
      const lane = draft.pins.findIndex((each) => samePin(each, pin));
      if (lane < 0) return [];
      const without = draft.paths.flatMap((paths, index) => (paths && !paths[lane].length ? index + 1 : []));
      const sound = this.#sounds.includes(draft) || undefined;
      return [{ output: draft.output, sound, without: without.length ? without : undefined }];
    });
  }

  #isInline({ audio }: BoardOutput, output: number): boolean {
    return !!audio && this.#pictures[output - 1].selectors.includes(this.#selectors.at(audio));
  }

  #pathsBetween(pin: ChipPin, ends: readonly ChipPin[]): Path[] {
    const paths = this.#selectors
      .trace(pin)
      .filter(({ end }) => ends.some((each) => samePin(each, end)))
      .map(({ path }) => path);
    // A path that needs no link leaves nothing to be gained from one that does.
    const direct = paths.find((path) => path.length === 1);
    return direct ? [direct] : paths;
  }

  #draft(
    output: number,
    pins: readonly ChipPin[],
    kinds: readonly string[],
    reach: (input: BoardInput) => Path[][] | undefined,
  ): Draft {
    const selectors = pins.map((pin) => this.#selectors.at(pin));
    const likeness = `${kinds} ${selectors.map(({ index }) => index)}`;
    return { output, pins, selectors, likeness, paths: this.#board.inputs.map(reach) };
  }

  /** An input comes in the first of its forms that the output takes, and that is wired through. */
  #draftVideo(target: BoardOutput, output: number): Draft {
    const pins = videoPins(target);
    const kinds = target.forms.map(({ kind }) => kind);
    return this.#draft(output, pins, kinds, ({ forms }) => {
      for (const source of forms) {
        const form = target.forms.find(({ kind }) => kind === source.kind);
        const paths = pins.map((pin) => {
          const signal = form?.pins.find((each) => samePin(each, pin));
          const ends = source.pins.filter(
            ({ channel, width }) => channel === signal?.channel && width === signal.width,
          );
          return this.#pathsBetween(pin, ends);
        });
        if (paths.filter((ways) => ways.length).length === form?.pins.length) return paths;
      }
      return undefined;
    });
  }

  #draftAudio({ audio }: BoardOutput, output: number): Draft {
    const pins = audio ? [audio] : [];
    return this.#draft(output, pins, ["audio"], (input) => {
      const paths = pins.map((pin) => this.#pathsBetween(pin, input.audio));
      return paths[0]?.length ? paths : undefined;
    });
  }

  #sound(target: BoardOutput, output: number): SoundPlan {
    const own = this.#sounds.find((draft) => draft.output === output);
    const draft = own ?? this.#draftAudio(target, output);
    const gain = this.#gain(draft, "audio-gain", "0");
    if (own) return { ...this.#finish(own, this.#sounds), gain };
    const video = this.video[output - 1];
    const inputs = video.inputs.filter((input) => draft.paths[input - 1]);
    const canMute = video.canMute && !target.forms.length;
    return { inputs, lanes: [], mates: [], rivals: [], linked: false, canMute, gain, inline: true };
  }

  #finish(draft: Draft, level: readonly Draft[]): Destination {
    const { paths, selectors, likeness } = draft;
    const sharers = level.filter((other) => other !== draft && shareSelectors(other, draft));
    return {
      inputs: paths.flatMap((ways, index) => (ways ? index + 1 : [])),
      lanes: selectors.map(({ index: selector }, lane): LanePlan => ({
        index: this.laneCount++,
        selector,
        paths: [[], ...paths.map((ways) => ways?.[lane] ?? [])],
      })),
      mates: sharers.filter((other) => other.likeness === likeness).map(({ output }) => output),
      rivals: sharers.filter((other) => other.likeness !== likeness).map(({ output }) => output),
      linked: groupOf(draft, level).some(usesLinks),
      canMute: selectors.every(({ info, black }) => info.mutes || black),
    };
  }

  /** One control sets the gain of all of an output's selectors, and so of its mates. */
  #gain({ selectors, output }: Draft, kind: "gain" | "audio-gain", initial: string): number | undefined {
    const values = selectors[0]?.info.gains;
    if (!values || selectors.some(({ info }) => String(info.gains) !== String(values))) return undefined;
    if (selectors[0].gain !== undefined) return selectors[0].gain;
    const targets = selectors.map(({ chip, taps }) => ({ chip, taps }));
    const control = this.#controls.length;
    this.#controls.push({
      kind,
      unit: output,
      values,
      initial: values.indexOf(initial),
      stored: true,
      targets,
    });
    for (const selector of selectors) selector.gain = control;
    return control;
  }
}

function shareSelectors(a: Draft, b: Draft): boolean {
  return a.selectors.some((selector) => b.selectors.includes(selector));
}

/** The outputs that share selectors with one, directly or through others. */
function groupOf(first: Draft, level: readonly Draft[]): Draft[] {
  const group = [first];
  for (const member of group)
    group.push(...level.filter((other) => !group.includes(other) && shareSelectors(other, member)));
  return group;
}

function usesLinks({ selectors, paths }: Draft): boolean {
  return (
    selectors.some(({ feedsLinks }) => feedsLinks) ||
    paths.some((lanes) => lanes?.some((ways) => ways.some((path) => path.length > 1)))
  );
}
