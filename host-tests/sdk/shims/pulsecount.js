import { ioClass } from "shims/machine";

export default ioClass("PulseCount");
