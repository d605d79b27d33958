import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { reader } from "../support/process.js";
import { launchOnLan, LOOPBACK } from "./lan-unit.js";

const LOGIN = ["-u", "ha", "-P", "open sesame"];
/** Among the unit's own ports, which are known to be free. */
const BROKER_PORT = 83;
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

function mosquitto(t, port) {
  const folder = mkdtempSync(join(tmpdir(), "switchyard-"));
  const [config, passwords] = ["mosquitto.conf", "passwords"].map((name) => join(folder, name));
  t.after(() => rmSync(folder, { recursive: true }));
  execFileSync("mosquitto_passwd", ["-c", "-b", passwords, LOGIN[1], LOGIN[3]]);
  writeFileSync(config, `listener ${port} ${LOOPBACK}\npassword_file ${passwords}\n`);
  // Started by root, it runs as a user of its own.
  chmodSync(folder, 0o755);
  chmodSync(passwords, 0o644);
  const client = ["-h", LOOPBACK, "-p", String(port), ...LOGIN];
  const launch = (program, ...words) => {
    const child = spawn(program, words, { env });
    t.after(() => child.kill());
    return child;
  };
  let broker;
  return {
    start: () => reader((broker = launch("mosquitto", "-c", config)).stderr).until(/running/),
    stop: () => (broker.kill(), once(broker, "exit")),
    publish: (topic, payload, ...flags) =>
      execFileSync("mosquitto_pub", [...client, "-t", topic, "-m", payload, ...flags]),
    listen: () => reader(launch("mosquitto_sub", ...client, "-t", "#", "-v").stdout),
  };
}

test(
  "against mosquitto: login, discovery, commands, restarts and the will",
  { timeout: 120_000 },
  async (t) => {
    const unit = await launchOnLan(t, "studio-wifi");
    const place = `${LOOPBACK}:${unit.base + BROKER_PORT}`;
    const broker = mosquitto(t, unit.base + BROKER_PORT);
    await broker.start();
    await unit.type(`mqtt ${place} ha wrong`, /refused the user name or password/);

    let heard = broker.listen();
    await unit.type(`mqtt ${place} ha "open sesame"`, /mqtt: connected/);
    const [announcement] = await heard.until(/^[^]*availability online/);
    const select = JSON.parse(/output_1_input\/config (.*)/.exec(announcement)[1]);
    assert.equal(select.options[2], "3: VCR");
    broker.publish(select.command_topic, select.options[2], "-r");
    await unit.until(/output 1 \(Program\): input 3 \(VCR\)/);
    await heard.until(/output\/1\/input 3: VCR/);

    await unit.type("route 2 to 1", /input 2/);
    await unit.type("preset save 1", /saved/);
    await unit.type("@power-cycle", /mqtt: connected/);
    await heard.until(/output_1_input\/config[^]*output\/1\/input 2: Camera2[^]*availability online/);
    broker.publish("homeassistant/status", "online");
    await heard.until(/output_1_input\/config[^]*output\/1\/input 2: Camera2[^]*availability online/);

    await broker.stop();
    await unit.until(/mqtt: lost/);
    await broker.start();
    heard = broker.listen();
    await heard.until(/output_1_input\/config[^]*availability online/);
    await unit.type("mqtt off", /mqtt: off/);
    await heard.until(/availability offline/);
  },
);
