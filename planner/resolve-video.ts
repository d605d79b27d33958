export { feeds, lookUpConnector } from "./board.js";
