export { controlsOf } from "./catalog.js";
