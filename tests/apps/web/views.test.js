// The debugger's views, and the files that feed them. Expected values come from the carts' sources.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after } = require("node:test");
const { MARKUP, PHONE, built, cartPath, command, downloadBy, file, hasText, inPage, openCart, shows, stopped } = require("./browser.js");

const LAPTOP = { viewport: { width: 1280, height: 800 } };

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "mathland-"));
after(() => fs.rmSync(scratch, { recursive: true }));

const GAME = `/* ${MARKUP} */
struct ball { int x; signed char vx; } balls[2] = {{10, -1}, {-300, 2}};
unsigned char motto[] = "Lynx";
unsigned laps;

int twice(int n)
{
    int c = n * 2;
    return c;
}

void main(void)
{
    for (;;) {
        balls[0].x = twice(21);
        ++laps;
    }
}

#pragma code-name ("LOWCODE")
void needed_by_the_linker(void) {}
`;
const lineOf = (source, text) => source.split("\n").findIndex((line) => line.includes(text)) + 1;

/** Returns the cart, its symbols and its source. */
function build(source) {
    for (const folder of ["src", "out"]) fs.mkdirSync(path.join(scratch, "project", folder), { recursive: true });
    const cwd = path.join(scratch, "project");
    fs.writeFileSync(path.join(cwd, "src/game.c"), source);
    execFileSync("cl65", ["-t", "lynx", "-g", "-Wl", "--dbgfile,out/game.dbg", "-o", "out/game.lnx", "src/game.c"], { cwd });
    return ["out/game.lnx", "out/game.dbg", "src/game.c"].map((name) => file(path.basename(name), fs.readFileSync(path.join(cwd, name))));
}

async function click(page, selector, options) {
    await page.click(selector, options);
    await stopped(page);
}

async function stopInTwice(page) {
    await command(page, `break game.c:${lineOf(GAME, "return c")}`);
    await command(page, "run");
}

const presentLine = (page) => page.textContent("#source [aria-current]");
const tickOf = async (page) => Number(/tick\s(\d+)/.exec(await page.textContent("#cpu-time"))[1]);
const valueOf = (page, group, name) => page.textContent(`#${group} div:has(> .name:text-is("${name}")) > .value`);

async function isInView(page, selector) {
    const { y, height } = await page.locator(selector).boundingBox();
    return y >= 0 && y + height <= page.viewportSize().height;
}

inPage("the source takes breakpoints, steps by line, and keeps them over a rebuild", LAPTOP, async (page) => {
    await openCart(page, ...build(GAME));
    await command(page, "start");
    await hasText(page, "#source", MARKUP);
    await click(page, "#source li:has-text('twice(21)')");
    await hasText(page, "#transcript", `break src/game.c:${lineOf(GAME, "twice(21)")}`);
    await command(page, "continue");
    await page.waitForSelector("#source .breaks[aria-current]");
    await click(page, "[data-command=nexti]");
    assert.match(await presentLine(page), /\+\+laps/);
    await click(page, "[data-command=reverse-stepi]");
    assert.doesNotMatch(await presentLine(page), /\+\+laps/);
    await click(page, "#source .breaks");
    assert.equal(await page.locator("#source .breaks").count(), 0);

    await command(page, "break twice");
    await command(page, "continue");
    await click(page, "#calls button:has-text('_main')");
    assert.match(await presentLine(page), /twice\(21\)/);
    await page.selectOption("#code-file", "");
    await hasText(page, "#listing [aria-current]", "jsr _twice");

    await page.setInputFiles("#cart-files", build(`void pad(void) { *(char *)0x80 = 1; }\n${GAME}`));
    await hasText(page, "#transcript", "Breakpoint 2 is now");
    await hasText(page, "#transcript", /is now.*continue.*Breakpoint 2/s);
    await stopped(page);
    assert.match(await page.textContent("#place"), /<_twice/);
});

inPage("variables open, watches follow, and memory shows what is set", LAPTOP, async (page) => {
    await openCart(page, ...build(GAME));
    await stopInTwice(page);
    await click(page, "[data-tab=variables]");
    assert.deepEqual([await valueOf(page, "locals", "n"), await valueOf(page, "locals", "c")], ["21", "42"]);
    for (const name of ["balls", "[1]"]) await click(page, `#globals .name:text-is("${name}")`);
    assert.equal(await valueOf(page, "globals", "x"), "-300");
    await page.fill("#watch", "laps + 100");
    await page.press("#watch", "Enter");
    await command(page, "continue");
    assert.equal(await page.textContent("#watches .changed"), "101");
    await click(page, "#watches .dismiss");
    assert.equal(await page.locator("#watches li").count(), 0);

    await click(page, "[data-tab=memory]");
    await page.fill("#address", "motto");
    await page.press("#address", "Enter");
    await hasText(page, "#bytes div", /4C796E7800.*Lynx.*_motto/);
    await page.click("#bytes span");
    await page.keyboard.type("$4D\n");
    await hasText(page, "#bytes .changed", "4D");
    await page.fill("#address", MARKUP);
    await page.press("#address", "Enter");
    await page.waitForSelector("#memory-error");
});

inPage("a late frame leads to its start, and to the costly line", LAPTOP, async (page) => {
    await page.click("#fast");
    await openCart(page, ...build(fs.readFileSync(cartPath("profile/late.c"), "utf8")));
    await command(page, "start");
    await command(page, "frame 170");
    await click(page, "[data-tab=frames]");
    await hasText(page, "#suspects div", "_think");
    const bars = await page.locator("#timeline div").count();
    await click(page, "#timeline .late");
    assert.match(await command(page, "print frame % 64"), /= (0|63)\b/);
    assert.equal(await page.locator("#timeline div").count(), bars);
    await page.waitForSelector("#timeline .late.present");
    await click(page, `#costly-lines button:has-text("in _think")`);
    await hasText(page, "#source .visited", "costly");
});

inPage("sprites are outlined, and a pixel leads to the one that drew it", LAPTOP, async (page) => {
    await command(page, "reset");
    await command(page, "frame 60");
    await click(page, "[data-tab=sprites]");
    const listed = await command(page, "info drawn");
    const count = Number(/(\d+) sprites? for/.exec(listed)[1]);
    assert.equal(await page.locator("#sprite-list button").count(), count);
    await click(page, "#sprite-list button:nth-child(3)");
    await page.waitForSelector("#sprite-image");
    const [width, height, x, y] = /(\d+)x(\d+) at (\d+),(\d+)/.exec(await command(page, "info drawn 3")).slice(1).map(Number);
    const [picture, outline] = await Promise.all(["#drawn", "#outlines .selected"].map((one) => page.locator(one).boundingBox()));
    const scale = picture.width / 160;
    const drawn = [outline.x - picture.x, outline.y - picture.y, outline.width, outline.height];
    assert.deepEqual(drawn.map((length) => Math.round(length / scale)), [x, y, width, height]);

    const tick = Number(/at tick (\d+)/.exec(await command(page, "info pixel 80,51"))[1]);
    await click(page, "#drawn", { position: { x: 80.5 * scale, y: 51.5 * scale } });
    await hasText(page, "#transcript", "goto pixel 80,51");
    assert.ok(Math.abs((await tickOf(page)) - tick) < 2000);
    assert.equal(await page.inputValue("#buffer"), "back");
    await click(page, "#sprite-list button");
    await click(page, "#go-to-sprite");
    await hasText(page, "#transcript", "goto sprite back 1");
});

inPage("a hazard leads to its instruction", LAPTOP, async (page) => {
    await openCart(page, ...["lnx", "dbg", "s"].map((kind) => built(`hazards/hazard-early-read.${kind}`)));
    await command(page, "frame 60");
    await click(page, "[data-tab=hazards]");
    await click(page, ".hazard:has-text('early-read')");
    assert.match(await presentLine(page), /hazard:/);
    assert.equal(await page.textContent("#hazard-count"), "1");
});

inPage("a zip file's symbols and sources are used", LAPTOP, async (page) => {
    build(GAME);
    execFileSync("zip", ["-qr", "project.zip", "project"], { cwd: scratch });
    await page.setInputFiles("#cart-files", path.join(scratch, "project.zip"));
    await hasText(page, "#cart-name", "project.zip");
    await stopInTwice(page);
    assert.match(await presentLine(page), /return c/);
});

inPage("a source, an unknown file or a picture does not disturb the program", LAPTOP, async (page) => {
    const [cart, symbols, source] = build(GAME);
    await openCart(page, cart, symbols);
    await stopInTwice(page);
    const tick = await tickOf(page);
    assert.match(await command(page, "list twice"), /drop it on the page/);
    await page.setInputFiles("#cart-files", [file("Makefile", "all:\n"), file("game.o", "an object"), source]);
    await hasText(page, "#notices", /Added to game.lnx: game.c.*Not used: Makefile, game.o/);
    await stopped(page);
    assert.match(await presentLine(page), /return c/);

    await page.setInputFiles("#cart-files", await downloadBy(page, () => command(page, "screenshot shot.png")));
    await hasText(page, "#notices", "shot.png: it is a PNG picture");
    await stopped(page);
    assert.equal(await tickOf(page), tick);
    assert.ok(await isInView(page, "#command"));
    await page.click("#notices .dismiss");
    assert.equal(await page.textContent("#notices"), "");
});

inPage("a newcomer sees no debugger's views, and keys go by their place", LAPTOP, async (page) => {
    await openCart(page, built("demo/buttons.o"));
    for (const selector of [".tabs", ".code", "[data-command=stepi]"]) assert.ok(await page.isHidden(selector));
    assert.ok(await isInView(page, "#command"));
    assert.ok((await page.locator("#transcript").boundingBox()).height >= 8 * 18);
    await page.dispatchEvent("#screen", "keydown", { code: "KeyX", key: "q" }); // as on a Dvorak keyboard
    await shows(page, 0x110000);
});

for (const viewport of [{ width: 360, height: 560 }, { width: 740, height: 330 }])
    inPage(`the pad is on a screen of ${viewport.width} x ${viewport.height}, and each view fits`, { ...PHONE, viewport }, async (page) => {
        await page.setInputFiles("#cart-files", file("empty.lnx", ""));
        await hasText(page, "#notices", "empty.lnx");
        for (const selector of ["#cross", ".fire"]) assert.ok(await isInView(page, selector), selector);
        await page.tap("#notices .dismiss");
        await page.tap("#run");
        for (const tab of await page.locator("[data-tab]").all()) {
            await tab.tap();
            await stopped(page);
            assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
        }
    });
