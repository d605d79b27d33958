export * from "../simulator/listen.js";
