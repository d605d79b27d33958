import { ioClass } from "shims/machine";

export default ioClass("Digital", { Input: 0, InputPullUp: 1, Output: 8, OutputOpenDrain: 9 });
