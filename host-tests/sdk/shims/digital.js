import { ioClass } from "shims/machine";

export default ioClass("Digital", {
  Input: 0,
  InputPullUp: 1,
  InputPullDown: 2,
  Output: 8,
  OutputOpenDrain: 9,
  Rising: 1,
  Falling: 2,
});
