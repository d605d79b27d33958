import { ioClass } from "shims/machine";

export default ioClass("I2C");
