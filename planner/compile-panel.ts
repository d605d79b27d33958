import type { LedPlan, PanelPlan, PinPlan } from "../app/panel-plan.js";
import type { Board, Pin } from "./board.js";

/** `chipIndex` gives a chip's place in the plan. */
export function compilePanel(board: Board, chipIndex: (id: string) => number): PanelPlan {
  const { buttons, leds, knob, remote, chips } = board;
  const pinPlan = ({ pin, expander }: Pin): PinPlan =>
    expander ? { pin, expander: chipIndex(expander) } : { pin };
  const screen = chips.find(({ display }) => display);
  return {
    buttons: buttons.map(({ at, activeHigh, press, hold, resets }) => ({
      pin: pinPlan(at),
      activeHigh,
      press,
      hold,
      resets,
    })),
    leds: leds.map(({ at, activeLow, shows }): LedPlan => ({ pin: pinPlan(at), activeLow, shows })),
    knob: knob && { ...knob, push: knob.push && pinPlan(knob.push) },
    display: screen && { chip: chipIndex(screen.id) },
    remote,
  };
}
