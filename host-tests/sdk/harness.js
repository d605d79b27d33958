/* global native */
import job from "job";
import main from "../../main.js";
import { transcribe } from "../support/transcript.js";
import { deepestStack, liveMemory } from "./memory.js";

function print(line) {
  return native("host_print").call(this, line);
}

function boot(platform) {
  globalThis.simulatedPlatform = platform;
  main();
}

export default function harness(task) {
  if (task === "memory") print(JSON.stringify({ ...liveMemory(job, boot), ...deepestStack(job, boot) }));
  else transcribe({ ...job.scenarios[Number(task)], board: job.board }, boot, print);
}
