// Drives "Measure your Lynx" in Chromium as an owner would. The readings are made up.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { MARKUP, PHONE, built, downloadBy, file, hasText, inPage, pathOf, site } = require("./browser.js");

const { MATHLAND } = process.env;

/** The rows of a probe's screen, with their CRC-16/CCITT-FALSE. */
function screenOf(digits) {
    let crc = 0xffff;
    for (const byte of Buffer.from(digits, "hex")) {
        crc ^= byte << 8;
        for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
    }
    return digits + crc.toString(16).padStart(4, "0");
}

inPage("an owner downloads the probe, types in its screen and reads the verdict", PHONE, async (page) => {
    await page.tap("nav [href='#measure']");
    const probe = await downloadBy(page, () => page.tap("text=Download probe-assume.lnx"));
    assert.deepEqual(probe, built("probes/probe-assume.lnx"));
    for (const link of await page.locator("a[download]").all())
        assert.ok(fs.existsSync(path.join(site, await link.getAttribute("href"))));

    // The readings of doc/measuring.md, with a shifted remainder and then a slip in EARLY.
    const typed = screenOf("00000000000c86a000000007000001234000004080808080");
    await page.tap("[name=POWER]");
    await page.keyboard.type(`${typed.replace("0007", "0001")}\n`);
    await hasText(page, "#screen-error", "a digit of EARLY");
    assert.equal(await page.getAttribute("[aria-invalid=true]", "name"), "EARLY");
    await page.fill("[name=EARLY]", "oooo 0007");
    await page.tap("text=Read the verdict");
    await hasText(page, "#headline", "corrects 1 of Mathland's assumptions, confirms 4, and leaves 1 open");
    await hasText(page, "#findings", "remainder: shifted, where Mathland assumes exact");
    await page.check("#straight");
    await hasText(page, "#headline", "confirms 5.");
    const report = await downloadBy(page, () => page.tap("#download-report"));
    assert.match(report.buffer.toString(), /REM +000C 86A0.*Best fit: --assume remainder=shifted/s);
});

inPage("a log is judged whether pasted or opened, and its text stays text", {}, async (page) => {
    const cart = pathOf("lynxrom/probes/probe-assume.lnx");
    const log = execFileSync(MATHLAND, ["run", cart, "--seconds", "3", "--assume", "qbert=ignored"], { encoding: "utf8" });
    await page.click("nav [href='#measure']");
    await page.click("#log-details summary");
    await page.fill("#log", log);
    await page.click("text=Judge the log");
    await hasText(page, "#findings", "qbert: ignored, where");

    const wrong = `chip suzy\r\nsource ${MARKUP}\r\ncase c\r\nwrite CD 0002\r\nwrite AB 0003\r\nwait done\r\nread EFGH 00000007`;
    await page.setInputFiles("#log-files", file("mine.log", Buffer.from(`\uFEFF${wrong}`, "utf16le")));
    await hasText(page, "#headline", "cannot explain");
    await hasText(page, "#report", `Source: ${MARKUP}`);
    await hasText(page, "#report", "observed 00000007, emulated 00000006");

    await page.fill("#log", "chip suzy\ncase c\nraed EFGH 0");
    await page.click("text=Judge the log");
    await hasText(page, "#remarks", "log:3:");
    assert.ok(await page.isHidden("#sharing"));
});
