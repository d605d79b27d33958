export const PRODUCT = "Switchyard";
export const MAJOR = 1;
export const MINOR = 0;
export const RELEASE_DATE = "2026/12/20";
export const VERSION = `${MAJOR}.${MINOR}.0`;
/** The `1.23` form of the control protocols. */
export const SHORT_VERSION = `${MAJOR}.${String(MINOR).padStart(2, "0")}`;
