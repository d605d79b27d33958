/** Script lines that load the network of studio-wifi. */

const PASSWORD = "battery-staple";
const HEADERS = `Host: 192.0.2.10\r\nAuthorization: Basic ${Buffer.from(`admin:${PASSWORD}`).toString("base64")}\r\n`;
/** What a browser adds. */
const BROWSER = `User-Agent: ${"Mozilla/5.0 ".repeat(9)}\r\nAccept: */*\r\nAccept-Language: en-GB,en;q=0.9\r\nAccept-Encoding: gzip, deflate\r\nReferer: http://192.0.2.10/\r\n`;

const send = (peer, text) => `@tcp ${peer} ${JSON.stringify(text)}`;
const peers = (name, count) => Array.from({ length: count }, (_, index) => `${name}${index}`);
const get = (peer, path) => [
  `@connect ${peer} 80`,
  send(peer, `GET ${path} HTTP/1.1\r\n${HEADERS}${BROWSER}\r\n`),
];

/** The page keeps one request waiting for a change, and asks again when that is answered, after 25 s at the most. */
export const WATCH = get("page", "/api/state?since=now");

const SETTINGS = [
  "wifi home correct-horse",
  `password ${PASSWORD}`,
  "mqtt broker",
  "listen 23 sis login",
  "listen 2001 sis",
  "listen 2323 console",
  "listen 5000 kramer3000",
];

/** From a blank unit to ten sessions, the page and MQTT. The peer `sis` is logged in. */
export const BUSY_NETWORK = [
  ...SETTINGS,
  "@connect sis 23",
  send("sis", `${PASSWORD}\r\n`),
  ...peers("console", 2).flatMap((peer) => [
    `@connect ${peer} 2323`,
    send(peer, `${PASSWORD}\r\nstatus\r\n`),
  ]),
  ...peers("extron", 4).flatMap((peer) => [`@connect ${peer} 2001`, send(peer, "1%")]),
  ...peers("kramer", 3).flatMap((peer) => [`@connect ${peer} 5000`, send(peer, "#VID? *\r")]),
  ...WATCH,
];

export const FLOODS = {
  ties: [send("extron0", "1*1!2*1!".repeat(7000))],
  "ties on seven connections": [
    ...peers("extron", 4).map((peer) => send(peer, "1*1!2*1!".repeat(2000))),
    ...peers("kramer", 3).map((peer) => send(peer, "#VID 1>1\r#VID 2>1\r".repeat(1000))),
  ],
  junk: [send("kramer0", "\x01\xfe~junk \xff\xfb".repeat(6000))],
  exports: [send("console0", "export\r\n".repeat(200))],
  headers: peers("http", 8).flatMap((peer) => [
    `@connect ${peer} 80`,
    send(peer, `GET / HTTP/1.1\r\n${`X: ${"x".repeat(120)}\r\n`.repeat(500)}`),
  ]),
};

const post = (line, headers = HEADERS) =>
  `POST /api/command HTTP/1.1\r\n${headers}Content-Length: ${line.length}\r\n\r\n${line}`;

/** A port, what is sent, and how the peer goes. It may follow BUSY_NETWORK, and leaves the unit as it found it. */
const VISITS = [
  [2001, "1%", "end"],
  [2001, "\xff\xfb\x18\x1b3CV\r1*", "reset"],
  [5000, "#VID? 1\r", "end"],
  [23, `${PASSWORD}\r\nI`, "reset"],
  [2323, `${PASSWORD}\r\njson on\r\n`, "end"],
  [2323, "half a passw", "reset"],
  [80, post("network"), "end"],
  [80, post("status").slice(0, -3), "reset"],
  [80, post("status", "Host: example.com\r\n"), "end"],
  [80, `GET /api/state?since=now HTTP/1.1\r\n${HEADERS}\r\n`, "reset"],
];

export const CHURN_CONNECTIONS = VISITS.length;
export const CHURN = VISITS.flatMap(([port, text, how]) => [
  `@connect visitor ${port}`,
  send("visitor", text),
  `@disconnect visitor ${how}`,
]);

/** A request that holds all that one may, and lacks its last byte. */
const FULLEST_REQUEST = `POST /${"p".repeat(200)} HTTP/1.1\r\nHost: ${"\xe9".repeat(250)}\r\nContent-Length: 512\r\n\r\n${"b".repeat(511)}`;
const LONG_LINES = Array.from(
  { length: 12 },
  (_, index) => `name input 1 ${index}${"\xe2\x82\xac".repeat(47)}\r`,
).join("");

function crowd(port, text, request) {
  return [
    ...SETTINGS,
    ...peers("session", 12).flatMap((peer) => [`@connect ${peer} ${port}`, send(peer, text)]),
    ...peers("http", 5).flatMap((peer) => [`@connect ${peer} 80`, send(peer, request)]),
  ];
}

/** From a blank unit to every place taken, each by a peer that makes it hold all that it can. */
export const CROWDS = {
  strangers: crowd(2323, "x".repeat(400), FULLEST_REQUEST),
  consoles: [
    ...crowd(2323, `${PASSWORD}\r${LONG_LINES}`, `GET /api/state?since=now HTTP/1.1\r\n${HEADERS}\r\n`),
    ...peers("session", 2).flatMap((peer) => [`@stall ${peer}`, send(peer, "export exact\r")]),
  ],
};
