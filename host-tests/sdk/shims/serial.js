import { ioClass } from "shims/machine";

export const BufferedSerial = ioClass("Serial");
