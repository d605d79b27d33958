import { ioClass } from "shims/machine";

export const RmtPulseTrain = ioClass("PulseTrain");
