import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { browser } from "../support/browser.js";
import { launchSimulator, ROOT, scratchFolder } from "../support/process.js";
import { readScreen } from "../support/screen.js";

async function open(t, board) {
  const [url] = await launchSimulator(t, "--board", board, "--web", "0").until(/http:\S+\//);
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || complaints.push(request.url()));
  await page.goto(url);
  const monitor = (output) => page.locator("#monitors figure").nth(output - 1);
  return {
    page,
    monitor,
    shows: (output, text) => monitor(output).locator(".picture", { hasText: text }).waitFor(),
    async type(line) {
      await page.locator("#console textarea").focus();
      await page.keyboard.type(`${line}\n`);
    },
    async displayShows(pattern) {
      for (let tries = 0, text; ; tries++) {
        const data = await page
          .locator("wokwi-ssd1306 canvas")
          .evaluate((canvas) => [...canvas.getContext("2d").getImageData(0, 0, 128, 64).data]);
        text = readScreen((x, y) => data[4 * (128 * y + x)] > 0).join("\n");
        if (pattern.test(text) || tries > 200) return assert.match(text, pattern);
        await page.waitForTimeout(50);
      }
    },
    async finish() {
      assert.deepEqual(complaints, []);
      await page.close();
    },
  };
}

test("buttons, knob, LEDs and display work by mouse", async (t) => {
  const { page, shows, displayShows, finish } = await open(t, "njw1320");
  await displayShows(/Out1 +In1/);
  await page.getByRole("button", { name: "out2" }).click();
  await page.getByRole("button", { name: "in3" }).click();
  await shows(2, "3 In3");
  await displayShows(/Out2 +In3/);
  const lit = () =>
    page
      .locator("wokwi-led")
      .evaluateAll((leds) => leds.filter((led) => led.value).map((led) => led.dataset.button));
  assert.deepEqual(await lit(), ["in3", "out2"]);
  await page.locator("#bus li", { hasText: /4A njw1320 W 04 00 00 +out1=in1 out2=in3/ }).waitFor();
  await page.locator("wokwi-ky-040 .arrow-container").last().dispatchEvent("click");
  await shows(2, "4 In4");
  await page.getByRole("button", { name: "mute" }).click();
  await shows(2, "muted");
  await finish();
});

test("everything can be reached and worked by keyboard", async (t) => {
  const { page, shows, monitor, displayShows, finish } = await open(t, "studio");
  await shows(1, "no signal");
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key, { delay: 30 });
  };
  await press("Tab", "Tab", "ArrowRight", "ArrowRight", "ArrowLeft");
  await shows(1, "2 Camera2");
  await press("Space");
  await displayShows(/MENU/);
  await press("Tab", "Space");
  await shows(1, "3 VCR");
  await press("Tab", "Tab", "Tab", "Tab", "Tab", "Space");
  await monitor(1).locator(".live").waitFor();
  await press(...Array(9).fill("Tab"));
  await page.keyboard.type("route 4 pro");
  await press("Tab", "Enter");
  await shows(1, "4 Laserdisc");
  await press("Shift+Tab");
  assert.equal(await page.evaluate("document.activeElement.id"), "bus");
  await finish();
});

test("the console drives the overlay, and a source switch drives auto mode", async (t) => {
  const { page, shows, monitor, type, displayShows, finish } = await open(t, "studio");
  await displayShows(/Program/);
  for (const line of [
    "auto 1 last",
    "route 2 preview",
    "route player beamer",
    "overlay on",
    "overlay invert-y on",
    "mute 7",
  ])
    await type(line);
  for (const source of [3, 2, 5, 7, 8]) {
    await page
      .locator("wokwi-slide-switch")
      .nth(source - 1)
      .click();
    if (source === 3) await shows(1, "3 VCR");
  }
  await shows(1, "2 Camera2");
  await monitor(6).locator(".invert-y").waitFor();
  assert.equal(
    await monitor(6)
      .locator(".overlay")
      .evaluate((overlay) => overlay.style.color),
    "cyan",
  );
  await page
    .locator("#console .xterm-rows", { hasText: "event: output 1 (Program): input 2 (Camera2)" })
    .waitFor();
  await displayShows(/Program +Camera2 +A\*/);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
  await finish();
});

test("names from a board file stay text", async (t) => {
  const board = JSON.parse(readFileSync(join(ROOT, "boards", "njw1320", "board.json"), "utf8"));
  board.inputs[0].name = "<img src=x>";
  board.outputs[0].name = "<b>TV</b>";
  const file = join(scratchFolder(t), "board.json");
  writeFileSync(file, JSON.stringify(board));
  const { page, shows, monitor, finish } = await open(t, file);
  await shows(1, "<img src=x>");
  assert.equal(await monitor(1).locator("figcaption").textContent(), "1 <b>TV</b>");
  assert.equal(await page.locator("main img, main b").count(), 0);
  await finish();
});

test("on scart, the remote is learnt and works, and sound, the kind and pins 8 and 16 show", async (t) => {
  const { page, shows, monitor, type, finish } = await open(t, "scart");
  const line = (text) => page.locator("#lines li", { hasText: text }).waitFor();
  const printed = (text) => page.locator("#console .xterm-rows", { hasText: text }).waitFor();
  await page.locator("wokwi-slide-switch").nth(1).click();
  await shows(1, "2 Scart2 rgbs");
  await monitor(1).locator(".speaker.on", { hasText: "Sound: 2 Scart2" }).waitFor();
  await line("njw1320.aux1: high");
  assert.equal(await page.locator("wokwi-led[data-button=auto]").evaluate((led) => led.value), true);
  await type("learn input 5");
  await printed("press the key");
  const key = page.getByRole("button", { name: "remote 5" });
  await key.click();
  await printed(/nec 0 \d+: input 5/);
  await page.waitForTimeout(300);
  await key.press("Space");
  await shows(1, "5 AV5");
  await line("njw1320.aux1: low");
  await type("audio mute 1");
  await monitor(1).locator(".speaker", { hasText: "Silent" }).waitFor();
  await finish();
});
