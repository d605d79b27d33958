#!/usr/bin/env node
// The package ships its TypeScript, because the SDK builds the firmware from that.
import { register } from "tsx/esm/api";

register({ tsconfig: false });
await import("./main.ts");
