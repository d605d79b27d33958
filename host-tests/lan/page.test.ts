import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { browser } from "../support/browser.js";
import { scratchFolder } from "../support/process.js";
import { variant } from "../support/simulated-unit.js";
import { launchOnLan, PASSWORD } from "./lan-unit.js";

const DESK = { width: 1360, height: 860 };
const PHONE = { width: 360, height: 740 };
const MARKUP = '<img src=x>"\\&amp;';

async function open(t, unit, viewport) {
  const page = await browser.newPage({
    viewport,
    httpCredentials: { username: "admin", password: PASSWORD },
  });
  const complaints = [];
  const questions = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => /Content Security/.test(message.text()) && complaints.push(message.text()));
  page.on("request", (request) => request.url().startsWith(unit.url) || complaints.push(request.url()));
  page.on("dialog", (dialog) => (questions.push(dialog.message()), dialog.accept()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(complaints, []);
  });
  await page.goto(unit.url);
  const output = (name) => page.getByRole("group", { name, exact: true });
  const button = (within, name, pressed) => output(within).getByRole("button", { name, pressed });
  return {
    page,
    output,
    button,
    questions,
    notice: (text) => page.getByRole("status").getByText(text).waitFor(),
  };
}

async function screenshot(page, variable) {
  if (process.env[variable]) await page.screenshot({ path: process.env[variable] });
}

test("at a desk", async (t) => {
  const unit = await launchOnLan(t, "studio-wifi", "network name den");
  const { page, output, button, notice, questions } = await open(t, unit, DESK);

  await t.test("it routes, mutes and sets auto mode and gain", async () => {
    await button("Preview", "VCR").click();
    await unit.until(/output 2 \(Preview\): input 3/);
    await button("Record", "VCR", true).waitFor();
    await button("Lobby", "Mute").click();
    await output("Lobby").getByText("muted").waitFor();
    await output("Preview").getByLabel("Gain").selectOption("4 dB");
    await unit.until(/4 dB/);
    await output("Program").getByLabel("Auto").selectOption("newest");
    await unit.until(/auto last/);
  });

  await t.test("it follows signals and other people's changes, without losing the focus", async () => {
    await button("Beamer", "Tuner").focus();
    await unit.type("@signal 2 on", /output 1 \(Program\): input 2/);
    await unit.type("@signal 5 on", /input 5 .*present/);
    await button("Program", "Camera2, signal present", true).waitFor();
    await page.keyboard.press("Enter");
    await button("Beamer", "Tuner", true).waitFor();
  });

  await t.test("the arrow keys move through the grid, and only a press switches", async () => {
    for (const key of ["ArrowDown", "ArrowRight", "ArrowRight", "Space"]) await page.keyboard.press(key);
    await button("Capture", "Player", true).waitFor();
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    await button("Capture", "Mute", true).waitFor();
    await page.keyboard.press("Enter");
    await button("Capture", "Mute", false).waitFor();
  });

  await t.test("presets are saved and recalled, and an input leaves standby", async () => {
    for (const name of ["Rehearsal", "Late show"]) {
      await page.getByLabel("Name of the preset").fill(name);
      await page.keyboard.press("Enter");
      await page.getByRole("button", { name }).waitFor();
    }
    await page.getByRole("button", { name: "Standby" }).click();
    await output("Monitor").getByText("standby").waitFor();
    await button("Monitor", "Computer").click();
    await page.getByRole("button", { name: "Standby", pressed: false }).waitFor();
    await page.getByRole("button", { name: "Late show" }).click();
    await button("Monitor", "Arcade", true).waitFor();
    await page.getByRole("status").getByText(/./).waitFor({ state: "detached" });
    await screenshot(page, "DESK_SCREENSHOT");
  });

  await t.test("names stay text, and one that is refused comes back with the reason", async () => {
    await page.getByText("Names", { exact: true }).click();
    const field = page.getByLabel("Name of input 9");
    await field.fill(MARKUP);
    await field.press("Enter");
    assert.equal(await button("Monitor", MARKUP).textContent(), MARKUP);
    await field.fill("x".repeat(21));
    await field.press("Enter");
    await notice(/20 printable/);
    assert.deepEqual([await field.inputValue(), await page.locator("img").count()], [MARKUP, 0]);
  });

  await t.test("a backup restores all, and another file nothing", async () => {
    await page.getByText("Backup and restore").click();
    const download = async () => {
      const [file] = await Promise.all([
        page.waitForEvent("download"),
        page.getByText("Download a backup").click(),
      ]);
      return readFileSync(await file.path());
    };
    const restore = async (buffer) => {
      const [chooser] = await Promise.all([
        page.waitForEvent("filechooser"),
        page.getByText("Restore from").click(),
      ]);
      await chooser.setFiles({ name: "den.txt", mimeType: "text/plain", buffer });
    };
    const backup = await download();
    await page.getByLabel("Delete preset 1").click();
    await page.getByRole("button", { name: "Rehearsal" }).waitFor({ state: "detached" });
    for (const line of ["name input 9 default", "preset save 7", "route 4 4", "network name attic"])
      await unit.type(line);
    await restore(Buffer.from("standby on\n"));
    await notice("is not a backup");
    await restore(backup);
    await page.getByText("den", { exact: true }).waitFor();
    assert.match(questions.at(-1), /network name den$/);
    assert.equal(String(await download()), String(backup));
  });

  await t.test("it tells of a dead chip and of a lost unit, and comes back by itself", async () => {
    const trouble = (text) => page.getByRole("alert").getByText(text);
    await unit.type("@fault ncs6416 nack", /ncs6416/);
    await trouble("Not answering: ncs6416").waitFor();
    await button("Monitor", MARKUP).click();
    await notice(/ncs6416/i);
    unit.child.stdin.write("@link down\n");
    await trouble("does not answer").waitFor();
    unit.child.stdin.write("@fault ncs6416 clear\n@link up\n");
    await page.getByRole("alert").waitFor({ state: "hidden" });
  });
});

test("on a phone, audio is routed too, all fits the width, and every control is big enough for a finger", async (t) => {
  const board = join(scratchFolder(t), "board.json");
  writeFileSync(board, JSON.stringify(variant("ncs6416-av", (json) => (json.network = "wifi"))));
  const unit = await launchOnLan(
    t,
    board,
    "wifi home",
    "name input 1 SNES",
    "name input 2 Mega Drive",
    "name input 3 VCR",
    "name output 1 TV",
    "@signal 2 on",
    "@signal 3 on",
  );
  const { page, output, button } = await open(t, unit, PHONE);
  await button("TV", "Mega Drive, signal present").click();
  await output("TV").getByLabel("Audio", { exact: true }).selectOption("VCR");
  await unit.until(/audio from input 3 \(VCR\), broken away/);
  await output("TV").getByLabel("Audio gain").selectOption("4 dB");
  await unit.until(/4 dB/);
  await button("Out2", "Mute audio").click();
  await button("Out2", "Mute audio", true).waitFor();
  await page.evaluate("scrollTo(0, 0)");
  await screenshot(page, "PHONE_SCREENSHOT");

  const longest = "W".repeat(20);
  for (const line of [`name input 4 ${longest}`, `name output 3 ${longest}`, `preset save 1 ${longest}`])
    await unit.type(line);
  await page.locator("#presets button").waitFor();
  for (const summary of await page.locator("summary").all()) await summary.click();
  assert.equal(await page.evaluate("document.documentElement.scrollWidth"), PHONE.width);
  const heights = await page
    .locator(":is(button, select, input, summary):visible")
    .evaluateAll((all) => all.map((each) => each.offsetHeight));
  assert.ok(Math.min(...heights) >= 44);
});
