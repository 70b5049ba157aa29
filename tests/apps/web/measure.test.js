// Drives "Measure your Lynx" in Chromium as an owner would. The readings are made up.
const assert = require("node:assert/strict");
const { execFileSync, spawnSync } = require("node:child_process");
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
    assert.match(report.buffer.toString(), /Best fit: --assume remainder=shifted.*REM +000C 86A0/s);
});

inPage("a log is judged whether pasted or opened, and its text stays text", {}, async (page) => {
    const cart = pathOf("lynxrom/probes/probe-assume.lnx");
    const log = execFileSync(MATHLAND, ["run", cart, "--seconds", "3", "--assume", "qbert=ignored"], { encoding: "utf8" });
    await page.click("nav [href='#measure']");
    await page.fill("#log", log);
    await page.click("text=Judge the log");
    await hasText(page, "#findings", "qbert: ignored, where");

    const wrong = `chip suzy\r\nsource ${MARKUP}\r\ncase c\r\nwrite CD 0002\r\nwrite AB 0003\r\nwait done\r\nread EFGH 00000007`;
    await page.setInputFiles("#log-files", file("mine.log", Buffer.from(`\uFEFF${wrong}`, "utf16le")));
    await hasText(page, "#headline", "cannot explain");
    await page.click("#report-details summary");
    await hasText(page, "#report", `Source: ${MARKUP}`);
    await hasText(page, "#report", "observed 00000007, emulated 00000006");

    await page.fill("#log", "chip suzy\ncase c\nraed EFGH 0");
    await page.click("text=Judge the log");
    await hasText(page, "#remarks", "Line 3:");
    assert.ok(await page.isHidden("#sharing"));
});

const DEFAULTS = ["00000000", "0006C350", "00000007", "00000123", "40000040", "80808080"];
/** Seven rows. */
const rowsWith = (changes) => screenOf(Object.assign([...DEFAULTS], changes).join("")).match(/.{4,8}/g);
const typedRows = (page) => page.$$eval(".probe-screen input", (rows) => rows.map((row) => row.value.replace(" ", "")));
const markOf = (page, name) => page.locator("#findings li", { hasText: `${name}:` }).locator(".mark").textContent();
const goToMeasure = (page) => page.click("nav [href='#measure']");

async function giveScreen(page, changes) {
    for (const [i, digits] of rowsWith(changes).entries()) await page.locator(".probe-screen input").nth(i).fill(digits);
    await page.click("text=Read the verdict");
}

async function drop(page, name, text) {
    const dataTransfer = await page.evaluateHandle(
        ([name, text]) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([text], name));
            return transfer;
        },
        [name, text],
    );
    await page.dispatchEvent("body", "drop", { dataTransfer });
}

const divideLog = (...end) => ["chip suzy", "case a", "write NP 000A", "write EFGH 00010000", "wait done", ...end, ""].join("\n");

inPage("a reading that fits no value is shown, and no verdict outlives its rows", {}, async (page) => {
    await goToMeasure(page);
    for (const [changes, name, shown] of [
        [{ 1: "00064350" }, "remainder", /Row REM.*4350, where Mathland gives C350/s],
        [{ 1: "000361A8" }, "remainder", /0003, where Mathland gives 0006.*61A8/s],
        [{ 4: "00000000" }, "overflow-loss", /Row LOSS.*00, where Mathland gives 40/s],
    ]) {
        await giveScreen(page, changes);
        await hasText(page, "#findings", `${name}: fits no value that we know`);
        assert.deepEqual([await markOf(page, name), await markOf(page, "qbert")], ["new", "agrees"]);
        assert.match(await page.innerText("#readings"), shown);
    }
    await page.fill("[name=REM]", "000C 86A0");
    await hasText(page, "#headline", "have changed");
    assert.ok(await page.isHidden("#copy-report"));
    assert.equal(await page.textContent("#findings"), "");
});

inPage("Tab or a space may follow each row, a wrong letter marks it, and a reload keeps them", {}, async (page) => {
    await goToMeasure(page);
    const rows = rowsWith({});
    for (const after of ["\t", " ", " \t"]) {
        for (const row of await page.locator(".probe-screen input").all()) await row.fill("");
        await page.focus("[name=POWER]");
        for (const [i, digits] of rows.entries()) {
            await page.keyboard.type(digits.replace(/(.{4})(.)/, "$1 $2") + after.replace("\t", ""));
            if (after.includes("\t") && i < 6) await page.keyboard.press("Tab");
        }
        assert.deepEqual(await typedRows(page), rows);
        assert.ok(!(await page.isChecked("#straight")));
    }
    await page.reload();
    await page.waitForSelector("#machine[aria-busy]", { state: "attached" });
    assert.deepEqual(await typedRows(page), rows);

    await page.fill("[name=QBERT]", "0000 0Z23");
    assert.equal(await page.getAttribute("[aria-invalid=true]", "name"), "QBERT");
    await page.click("text=Read the verdict");
    await hasText(page, "#screen-error", "0Z23");
    assert.equal(await page.getAttribute("[aria-invalid=true]:focus", "name"), "QBERT");
});

inPage("logs dropped one at a time get one verdict, which their report repeats", {}, async (page) => {
    await goToMeasure(page);
    await drop(page, "capture.log", divideLog("write SPRGO 01", "read LM 000C"));
    await hasText(page, "#findings", "remainder: shifted, where");
    await drop(page, "capture.log", divideLog("read LM 0006"));
    await hasText(page, "#findings", "remainder: fits no value");
    await page.click("[aria-label='Remove capture.log (2)']");
    await hasText(page, "#findings", "remainder: shifted, where");
    await drop(page, "ones.log", "chip suzy\ncase b\nread EFGH FFFFFFFF\n");
    await hasText(page, "#findings", "power-on: reads as ones");
    await drop(page, "table.csv", "op\tab\tcd\tproduct\nmul\t0002\t00FF\t000001FE\n");
    await hasText(page, "#remarks", "From capture.log, ones.log, table.csv.");
    await page.selectOption("#console-model", "a Lynx II");

    const report = await downloadBy(page, () => page.click("#download-report"));
    const again = spawnSync(MATHLAND, ["compare", "--fit", "-"], { input: report.buffer, encoding: "utf8" });
    assert.deepEqual([again.status, again.stderr], [0, ""]);
    assert.match(again.stdout, /console: a Lynx II.*--assume remainder=shifted --assume power-on=ones\n3 cases, 3 reads/s);
});

inPage("a pasted table needs no last line end, and is answered in its own base", PHONE, async (page) => {
    await goToMeasure(page);
    await page.fill("#log", await page.innerText(".example"));
    await page.click("text=Judge the log");
    await hasText(page, "#headline", "confirms 1");

    await page.fill("#log", "op\tab\tcd\tproduct\nmul\t100\t200\t20000\nsmul\t-300\t500\t150000");
    await page.check("#decimal");
    await page.click("text=Judge the log");
    await hasText(page, "#headline + #readings", "read 150000, where Mathland gives -150000");
    assert.equal(await page.textContent("#remarks"), "");
    const input = await page.textContent("#report");
    assert.match(spawnSync(MATHLAND, ["compare", "-"], { input, encoding: "utf8" }).stdout, /observed 150000, emulated -150000.*2 reads, 1 mismatch/s);
});
