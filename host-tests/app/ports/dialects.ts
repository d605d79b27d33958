export const frame = (...bytes) => String.fromCharCode(...bytes);

/** A tie to output `o`, what confirms it, and what any whole message looks like. */
export const DIALECTS = {
  sis: {
    tie: (i, o) => `${i}*${o}!`,
    told: (i, o) => `Out0${o} In0${i} All\r\n`,
    message: /Out0\d In0\d All\r\n/g,
  },
  "sis-sw": { tie: (i) => `${i}!`, told: (i) => `In${i} All\r\n`, message: /In\d All\r\n/g, oneOutput: true },
  kramer2000: {
    tie: (i, o) => frame(1, 0x80 + i, 0x80 + o, 0x81),
    told: (i, o) => frame(0x41, 0x80 + i, 0x80 + o, 0x81),
    message: /A[\x81-\x88]{2}\x81/g,
  },
  kramer3000: {
    tie: (i, o) => `#V ${i}>${o}\r`,
    told: (i, o) => `~01@VID ${i}>${o}\r\n`,
    message: /~01@VID \d>\d\r\n/g,
  },
  svs: {
    tie: (i) => `SVS_Change_Input_${i}\r`,
    told: (i) => `\rSVS NEW INPUT=${i}\r`,
    message: /\rSVS [A-Z ]+=\d\r/g,
    oneOutput: true,
  },
};
