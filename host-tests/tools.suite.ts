import { runFolders } from "./support/suite.js";

await runFolders("planner", "simulator", "cli", "docs");
