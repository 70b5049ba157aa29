// Drives the page in Chromium as a user would. Expected values come from arithmetic, from what
// tests/carts/demo/buttons.s is written to do, or from the native program.
const assert = require("node:assert/strict");
const { execFileSync, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { MARKUP, PHONE, built, cartPath, command, downloadBy, file, hasText, inPage, openCart, pathOf, shows, showsPresses, site, stopped } = require("./browser.js");

const { MATHLAND } = process.env;
/** The colours of the buttons cart, as in tests/harness/buttons_cart.h. */
const SHOWS = { nothing: 0, up: 0x8800, left: 0x2200, right: 0x1100, a: 0x110000, pause: 0xff };

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "mathland-"));
after(() => fs.rmSync(scratch, { recursive: true }));

const pictureOf = (page, id) => page.evaluate((id) => document.getElementById(id).toDataURL(), id);

async function moves(page, id) {
    const first = await pictureOf(page, id);
    await page.waitForFunction(([id, first]) => document.getElementById(id).toDataURL() !== first, [id, first]);
}

test("the folder is under 2 MB", () => {
    const size = fs.readdirSync(site).reduce((sum, name) => sum + fs.statSync(path.join(site, name)).size, 0);
    assert.ok(size < 2e6, `${size} bytes`);
});

inPage("it opens on the demo, even from a file", { address: pathToFileURL(`${site}/index.html`).href }, async (page) => {
    await moves(page, "screen");
    await moves(page, "panel");
    assert.equal(await page.textContent("#cart-name"), "demo.lnx");
});

inPage("the keyboard alone pauses, steps both ways and gives commands", {}, async (page) => {
    const position = async (key) => {
        await page.keyboard.press(key);
        await stopped(page);
        return Promise.all(["#cpu-time", "#cpu-registers", "#listing [aria-current]"].map((id) => page.textContent(id)));
    };
    await position("p");
    await page.keyboard.type("/catch math st");
    await page.keyboard.press("Tab");
    await page.keyboard.type("\ncontinue\n");
    await hasText(page, "#transcript", "(mathland) catch math start");
    await hasText(page, "#transcript", /continue.*Catchpoint 1/s);
    const first = await position("Escape");
    const second = await position(".");
    assert.notDeepEqual(second, first);
    assert.deepEqual(await position(","), first);
    assert.deepEqual(await position("."), second);

    const reached = new Set();
    for (let presses = 0; presses < 48; presses++) {
        await page.keyboard.press("Tab");
        reached.add(await page.evaluate(() => document.activeElement.id || document.activeElement.hash));
    }
    for (const id of ["run", "command", "pick-cart", "#measure"]) assert.ok(reached.has(id), id);
});

inPage("the debugger gives the native program's words and state", {}, async (page) => {
    await page.click("#fast");
    await openCart(page, built("demo/demo.lnx", "same.lnx"), built("demo/demo.sym", "same.sym"));
    for (const extension of ["lnx", "sym"])
        fs.copyFileSync(pathOf(`lynxrom/demo/demo.${extension}`), path.join(scratch, `same.${extension}`));
    const lines = ["reset", "frame 60", "catch math done", "continue", "reverse-stepi 3", "math"];
    const options = [...lines, "save native.state"].flatMap((line) => ["-ex", line]);
    const native = execFileSync(MATHLAND, ["debug", "same.lnx", "--batch", ...options], { cwd: scratch });
    let said = "";
    for (const line of lines) said = await command(page, line);
    assert.match(said, /EFGH/);
    assert.ok(native.toString().includes(said), said);
    const state = await downloadBy(page, () => command(page, "save"));
    assert.equal(state.name, "same.state");
    assert.ok(state.buffer.equals(fs.readFileSync(path.join(scratch, "native.state"))));

    await page.click("#listing [aria-current]");
    await page.waitForSelector("#listing .breaks[aria-current]");
    assert.match(await command(page, "info breakpoints"), /break/);
    assert.match(await command(page, "stpe"), /did you mean 'step'/);
    await command(page, "quit");
    assert.match(await command(page, "print 6*7"), /42/);
});

function fakeDevices() {
    window.pad = { axes: [0, 0], buttons: Array.from({ length: 17 }, () => ({ pressed: false })) };
    navigator.getGamepads = () => [null, window.pad];
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (when) {
        window.lastSound = [...this.buffer.getChannelData(0)];
        start.call(this, when);
    };
}

inPage("keys and a game pad play, with sound", { prepare: fakeDevices }, async (page) => {
    await openCart(page, built("demo/buttons.o"));
    await showsPresses(page, 0);
    for (const [key, colour] of [["ArrowUp", SHOWS.up], ["x", SHOWS.a], ["Enter", SHOWS.pause]]) {
        await page.keyboard.down(key);
        await shows(page, colour);
        await page.keyboard.up(key);
        await shows(page, SHOWS.nothing);
    }
    await page.evaluate(() => Object.assign(window.pad, { axes: [-1, 0] }).buttons.fill({ pressed: true }, 0, 1));
    await shows(page, SHOWS.left | SHOWS.a);

    // The cart's tone is a square wave of 1 kHz.
    const sound = await (await page.waitForFunction(() => window.lastSound)).jsonValue();
    const middle = (Math.max(...sound) + Math.min(...sound)) / 2;
    const rises = sound.filter((sample, i) => sample > middle && sound[i - 1] <= middle).length;
    assert.ok(Math.abs(rises - sound.length / 48) <= 1.5, `${rises} waves in ${sound.length} samples`);
});

inPage("after a click on a button, Enter is still the Lynx's Pause", {}, async (page) => {
    await openCart(page, built("demo/buttons.o"));
    await showsPresses(page, 0);
    await page.click("[data-command=run]");
    await hasText(page, "#transcript", "(mathland) run");
    for (const control of [null, "#sound", "nav [href='#play']"]) {
        if (control) await page.click(control);
        await page.keyboard.down("Enter");
        await shows(page, SHOWS.pause);
        await page.keyboard.up("Enter");
        await shows(page, SHOWS.nothing);
    }
    assert.equal(await page.locator("#transcript .command", { hasText: "run" }).count(), 1);
});

inPage("it plays where game pads are forbidden", {}, async (page) => {
    await page.route(page.url(), async (route) => {
        const body = fs.readFileSync(`${site}/index.html`);
        await route.fulfill({ body, contentType: "text/html", headers: { "Permissions-Policy": "gamepad=()" } });
    });
    await page.reload();
    assert.equal(await page.evaluate(() => document.featurePolicy.allowsFeature("gamepad")), false);
    await page.waitForSelector("#machine[aria-busy]");
    await openCart(page, built("demo/buttons.o"));
    await showsPresses(page, 0);
    await page.keyboard.press("x");
    await showsPresses(page, 1);
});

inPage("a file that a command writes is a download, whatever its folder", {}, async (page) => {
    const lines = { "save /x/a.state": "a.state", "screenshot shots/b.png": "b.png", "save /tmp/c.state": "c.state" };
    for (const [line, name] of Object.entries(lines))
        assert.equal((await downloadBy(page, () => command(page, line))).name, name);
    assert.doesNotMatch(await command(page, "load /x/a.state"), /a\.state:/);
    for (const name of ["second.o", "third.o"]) await openCart(page, built("demo/buttons.o", name));
});

inPage("a phone plays by touch, and every part fits it", PHONE, async (page) => {
    await openCart(page, built("demo/buttons.o"));
    await showsPresses(page, 0);
    const tools = await page.context().newCDPSession(page);
    const touchPoints = [];
    for (const selector of ["[data-shows=right]", "[data-button=a]"]) {
        const { x, y, width, height } = await page.locator(selector).boundingBox();
        touchPoints.push({ x: x + width / 2, y: y + height / 2, id: touchPoints.length });
    }
    await tools.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints });
    await shows(page, SHOWS.right | SHOWS.a);
    await tools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await shows(page, SHOWS.nothing);

    for (const selector of ["#fast", "#run", "nav [href='#operation']", "nav [href='#measure']", "#log-details summary"]) {
        await page.tap(selector);
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
    }
});

inPage("a bad file gets the usual message, and names stay text", {}, async (page) => {
    for (const bad of [file("empty.lnx", ""), file(`${MARKUP}.lnx`, "LYNX, cut short")]) {
        fs.writeFileSync(path.join(scratch, bad.name), bad.buffer);
        const usual = spawnSync(MATHLAND, ["run", bad.name], { cwd: scratch, encoding: "utf8" }).stderr;
        await page.setInputFiles("#cart-files", bad);
        await hasText(page, "#notices", bad.name);
        assert.equal(`mathland: ${await page.textContent("#notices")}\n`, usual);
    }
    await moves(page, "screen");

    const dataTransfer = await page.evaluateHandle(
        (dropped) => {
            const transfer = new DataTransfer();
            for (const [name, bytes] of dropped) transfer.items.add(new File([new Uint8Array(bytes)], name));
            return transfer;
        },
        [[`${MARKUP}.lnx`, [...built("tests/math.lnx").buffer]]],
    );
    await page.dispatchEvent("body", "drop", { dataTransfer });
    await hasText(page, "#cart-name", MARKUP);
    await hasText(page, "#transcript", "cart: ok 1");
    await page.setInputFiles("#cart-files", [built("tests/math.dbg"), built("tests/math.c")]);
    await hasText(page, "#cart-facts", /\d symbols/);
    assert.match(await command(page, "list main"), /void main\(void\)/);
});

inPage("a zip file with two carts offers both", {}, async (page) => {
    const carts = ["demo/demo.lnx", "demo/buttons.o"].map(cartPath);
    execFileSync("zip", ["-qj", path.join(scratch, "two.zip"), ...carts]);
    await page.setInputFiles("#cart-files", path.join(scratch, "two.zip"));
    await page.click("#notices button:text-is('buttons.o')");
    await showsPresses(page, 0);
});

inPage("one operation can be followed through its ticks", {}, async (page) => {
    await page.click("nav [href='#operation']");
    await hasText(page, "#formula", `-12345 × 23456 = ${-12345 * 23456}`);
    await page.selectOption("[name=operation]", "mul");
    await page.getByLabel("AB", { exact: true }).fill("$1234");
    await page.getByLabel("CD", { exact: true }).fill("1000");
    const product = (0x1234 * 1000).toString(16).toUpperCase().padStart(8, "0");
    const at = async (key) => {
        await page.press("#tick", key);
        return Promise.all([page.textContent(".register b"), page.locator("#operation-flags .on:text('BUSY')").count()]);
    };
    assert.deepEqual(await at("Home"), ["00000000", 1]);
    assert.deepEqual(await at("End"), [product, 0]);
    assert.match(await page.textContent("#tick-label"), /Tick 44 of 44/);
    assert.equal((await at("ArrowLeft"))[1], 1);

    await page.click("text=$8000 is positive");
    await hasText(page, "#formula", "32768 × 2 = 65536");
    await hasText(page, "#quirks", "Evidence");

    await page.click("text=The QbertRoot");
    await hasText(page, "#cut-short", `${0x1234} × ${0x5678} = ${0x1234 * 0x5678}. At tick 18`);
    await page.fill("#tick", "17");
    await hasText(page, "#tick-label", "of the multiply");
    await hasText(page, ".register h3", "EFGH");
    await page.fill("#tick", "18");
    await hasText(page, "#tick-label", /step 0 of \d+ of the divide/);

    await page.getByLabel("AB", { exact: true }).fill(MARKUP);
    await hasText(page, "#operation-error", `AB: '${MARKUP}'`);
});
