// The modules that @moddable/typings lacks or gets wrong, as the ESP32 code of SDK 8.2.3 has them.

declare module "board" {
  const plan: import("../app/plan.js").Plan;
  export default plan;
}

declare module "embedded:io/digital" {
  const Digital: import("../app/platform.js").Platform["Digital"];
  export default Digital;
}

declare module "embedded:io/i2c" {
  const I2C: import("../app/platform.js").Platform["I2C"];
  export default I2C;
}

declare module "embedded:io/pulsecount" {
  const PulseCount: import("../app/platform.js").Platform["PulseCount"];
  export default PulseCount;
}

declare module "embedded:storage/key-value" {
  const keyValue: import("../app/platform.js").Platform["keyValue"];
  export default keyValue;
}

declare module "resetReason" {
  export default function getResetReason(): { reason: number; string: string };
}

/** The XS compiler replaces these two with the C destructor, or the C function, of that name. */
declare function Native(destructor: string): new () => object;
declare function native<Result = void>(name: string): (...parameters: unknown[]) => Result;
