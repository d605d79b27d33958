export * from "../simulator/live.js";
