import { machine } from "shims/machine";

export default Object.freeze({ open: (options) => machine().keyValue.open(options) });
