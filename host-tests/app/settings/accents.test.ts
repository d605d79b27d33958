import assert from "node:assert/strict";
import { test } from "node:test";
import { joinAccents } from "../../../app/settings/accents.js";

test("every letter that Unicode composes below U+3100, and every Korean syllable, is joined as NFC joins it", () => {
  let joined = 0;
  for (let code = 0xc0; code <= 0xd7a3; code = code === 0x30ff ? 0xac00 : code + 1) {
    const letter = String.fromCodePoint(code);
    const apart = letter.normalize("NFD");
    if (apart === letter || apart.normalize("NFC") !== letter) continue;
    assert.equal(joinAccents(`x ${apart}!`), `x ${letter}!`);
    joined++;
  }
  assert.ok(joined > 12_000);
});

test("so are a second accent out of order and the ohm sign, and the rest is left alone", () => {
  for (const text of ["Vi\u00ea\u0323t", "75 \u2126", "\u0301a", "q\u0301", "🎮\u0301 电视", ""])
    assert.equal(joinAccents(text), text.normalize("NFC"));
});
