import type { PulseTrain, PulseTrainOptions } from "../app/platform.js";

export class RmtPulseTrain extends Native("pulse_train_destructor") implements PulseTrain {
  constructor(options: PulseTrainOptions) {
    super();
    native("pulse_train_constructor").call(this, options);
  }

  read(): ArrayBuffer | undefined {
    return native<ArrayBuffer | undefined>("pulse_train_read").call(this);
  }

  close(): void {
    return native("pulse_train_close").call(this);
  }
}
