import { fetchState, Refused, type State } from "./api.js";
import { offerBackup } from "./backup.js";
import { command } from "./commands.js";
import { byId, setPressed, setText } from "./dom.js";
import { showNames } from "./names.js";
import { showPresets } from "./presets.js";
import { showRouting } from "./routing.js";

const RETRY_MS = 1000;
/** Spares the unit when something changes without pause. */
const BETWEEN_STATES_MS = 100;

function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

function showTrouble(text: string, stale: boolean): void {
  setText(byId("trouble"), text);
  document.body.classList.toggle("stale", stale);
}

function show(state: State): void {
  const { board, name, product, version, faults, standby, canStandby } = state;
  document.title = `${board} - ${name}`;
  setText(byId("board"), board);
  setText(byId("identity"), name);
  setText(byId("firmware"), `${product} ${version}`);
  showTrouble(faults.length ? `Not answering: ${faults.join(", ")}` : "", false);
  const button = byId("standby");
  button.hidden = !canStandby;
  button.onclick = () => command(`standby ${standby ? "off" : "on"}`);
  setPressed(button, standby);
  showRouting(state);
  showPresets(state);
  showNames(state);
  offerBackup(state);
  byId("main").hidden = false;
}

/** What only other firmware can change. */
function buildOf({ board, version, inputs, outputs }: State): string {
  return JSON.stringify([board, version, inputs.length, outputs.map((output) => output.inputs)]);
}

/** A page that nobody sees should not hold one of the unit's few connections. */
async function untilVisible(): Promise<void> {
  while (document.hidden)
    await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
}

async function follow(): Promise<void> {
  let build: string | undefined;
  let revision: number | undefined;
  for (;;) {
    await untilVisible();
    const state = await fetchState(revision).catch((error: Error) => error);
    if (state instanceof Refused && state.shutOut)
      return showTrouble(`Refused: ${state.message}. Reload the page to sign in.`, true);
    if (state instanceof Error) {
      // A busy unit may cut a wait short, so only the failure of a plain request counts.
      if (revision === undefined) showTrouble("The unit does not answer. Trying again.", true);
      revision = undefined;
      await pause(RETRY_MS);
      continue;
    }
    if ((build ??= buildOf(state)) !== buildOf(state)) return location.reload();
    revision = state.revision;
    show(state);
    await pause(BETWEEN_STATES_MS);
  }
}

void follow();
