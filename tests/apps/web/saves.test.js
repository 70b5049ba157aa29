// The page's saves, in Chromium. The buttons cart writes its count of presses to its save's first byte.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { built, cartPath, command, downloadBy, file, hasText, inPage, openCart, pathOf, shows, showsPresses, stopped } = require("./browser.js");

const cart = (name = "game.lnx") => built("demo/buttons.lnx", name);
const fixture = (name) => fs.readFileSync(pathOf(`tests/${name}`));

async function choose(page, name, value) {
    await page.evaluate(() => document.getElementById("cart-facts").replaceChildren());
    await page.selectOption(`[name=${name}]`, value);
    await hasText(page, "#cart-facts", "symbols");
}

async function startGame(page) {
    await openCart(page, cart());
    await choose(page, "eeprom", "93c46");
    await showsPresses(page, 0);
}

async function pressUpTo(page, first, last) {
    for (let count = first; count <= last; count++) {
        await page.keyboard.press("x");
        await showsPresses(page, count);
        await shows(page, 0);
    }
}

async function reload(page) {
    await page.reload();
    await page.waitForSelector("#machine[aria-busy]");
}

async function resume(page) {
    await page.click("#run");
    await page.waitForSelector("#machine:not(.paused)");
}

const ownSave = (page) => downloadBy(page, () => page.click("#download-save"));

/** The count in each save that the page offers, by its name. */
async function counts(page) {
    const saves = [await ownSave(page)];
    for (const button of await page.locator("#other-saves button").all())
        saves.push(await downloadBy(page, () => button.click()));
    return Object.fromEntries(saves.map(({ name, buffer }) => [name, buffer[0]]));
}

inPage("a save survives a reload, and can be downloaded and brought back", {}, async (page) => {
    await startGame(page);
    await pressUpTo(page, 1, 2);
    await reload(page);
    await openCart(page, cart("renamed.lnx"));
    const save = await ownSave(page);
    assert.deepEqual([save.name, save.buffer.length, save.buffer[0]], ["renamed.sav", 128, 2]);

    save.buffer[0] = 9;
    page.once("dialog", (dialog) => dialog.dismiss());
    await page.setInputFiles("#cart-files", save);
    await hasText(page, "#notices", "has a save already");
    await page.setInputFiles("#cart-files", file("short.sav", "9"));
    await hasText(page, "#notices", "short.sav: the save has 1 bytes");
    assert.deepEqual(await counts(page), { "renamed.sav": 2 });
    page.once("dialog", (dialog) => dialog.accept());
    await page.setInputFiles("#cart-files", save);
    await hasText(page, "#notices", "kept as renamed.kept1.sav");
    await reload(page);
    await openCart(page, cart());
    assert.deepEqual(await counts(page), { "game.sav": 9, "game.kept1.sav": 2 });
});

inPage("a state and going back keep the save that they replace", {}, async (page) => {
    await startGame(page);
    await pressUpTo(page, 1, 1);
    await downloadBy(page, () => command(page, "save early.state"));
    await resume(page);
    await pressUpTo(page, 2, 4);
    await command(page, "load early.state");
    await resume(page);
    await pressUpTo(page, 2, 3);
    await hasText(page, "#notices", "kept as game.kept1.sav");
    await command(page, "reverse-continue");
    await hasText(page, "#notices", "kept as game.rewound1.sav");
    await reload(page);
    await openCart(page, cart());
    assert.deepEqual(await counts(page), { "game.sav": 1, "game.kept1.sav": 4, "game.rewound1.sav": 3 });
});

for (const refuses of [false, true])
    inPage(`two tabs keep both saves${refuses ? ", after one has refused a file" : ""}`, {}, async (page) => {
        await startGame(page);
        const other = await page.context().newPage();
        await other.goto(page.url());
        await other.waitForSelector("#machine[aria-busy]");
        await openCart(other, cart());
        await showsPresses(other, 0);

        await page.bringToFront();
        await pressUpTo(page, 1, 3);
        await ownSave(page);
        await other.bringToFront();
        await other.waitForSelector("#download-save");
        if (refuses) {
            await other.setInputFiles("#cart-files", file("empty.lnx", ""));
            await hasText(other, "#notices", "empty.lnx");
        }
        await pressUpTo(other, 1, 1);
        await hasText(other, "#notices", "both are kept: this one's save is now game.conflict1.sav");
        await choose(other, "model", "lynx1"); // a restart stays with that save
        await showsPresses(other, 0);
        await pressUpTo(other, 1, 2);
        const both = { "game.sav": 3, "game.conflict1.sav": 2 };
        assert.deepEqual(await counts(other), both);

        await other.close();
        await reload(page);
        await openCart(page, cart());
        assert.deepEqual(await counts(page), both);
    });

inPage("EEPROM and Rotate belong to one cart", {}, async (page) => {
    const shown = () => Promise.all(["eeprom", "rotate"].map((name) => page.inputValue(`[name=${name}]`)));
    await startGame(page);
    await choose(page, "rotate", "left");
    await openCart(page, built("demo/demo.lnx", "other.lnx"));
    await page.waitForSelector("#play:not(.tall)");
    assert.deepEqual(await shown(), ["", ""]);
    await reload(page);
    assert.deepEqual(await shown(), ["", ""]);
    await openCart(page, cart());
    await page.waitForSelector("#play.tall");
    assert.deepEqual(await shown(), ["93c46", "left"]);
});

inPage("the save of a cart from a zip file has the name that the program reads", {}, async (page) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "mathland-"));
    execFileSync("zip", ["-qj", "two.zip", ...["demo/demo.lnx", "demo/buttons.lnx"].map(cartPath)], { cwd: folder });
    execFileSync(process.env.MATHLAND, ["run", "two.zip:buttons.lnx", "--eeprom", "93c46", "--input", "-"], {
        cwd: folder,
        input: "wait 1 s\ntap a\nend\n",
    });
    const [usual] = fs.readdirSync(folder).filter((name) => name.endsWith(".sav"));
    const zip = file("two.zip", fs.readFileSync(path.join(folder, "two.zip")));
    fs.rmSync(folder, { recursive: true });

    await page.setInputFiles("#cart-files", zip);
    await page.click("#notices button:text-is('buttons.lnx')");
    await hasText(page, "#cart-name", "two.zip");
    await choose(page, "eeprom", "93c46");
    await showsPresses(page, 0);
    await pressUpTo(page, 1, 1);
    assert.equal((await ownSave(page)).name, usual);
    assert.match((await downloadBy(page, () => command(page, "save"))).name, /^two.*\.state$/);
});

inPage("a stored save of version 1 opens whole", {}, async (page) => {
    const storage = JSON.parse(fixture("apps/web/version-1/storage.json"));
    await page.evaluate((storage) => void Object.assign(localStorage, storage), storage);
    await reload(page);
    await openCart(page, file("idle.bll", fixture("tools/input/version-1/idle.bll")));
    await choose(page, "eeprom", "93c46");
    assert.deepEqual(await ownSave(page), file("idle.sav", fixture("tools/session/format-1.sav")));
});

function denyStorage() {
    Object.defineProperty(window, "localStorage", {
        get() {
            throw new DOMException("denied", "SecurityError");
        },
    });
}

inPage("without storage, the page says so and still keeps its saves", { prepare: denyStorage }, async (page) => {
    await startGame(page);
    await pressUpTo(page, 1, 2);
    await hasText(page, "#notices", "will not store");
    await command(page, "reverse-continue");
    await stopped(page);
    await openCart(page, cart("again.lnx"));
    assert.deepEqual(await counts(page), { "again.sav": 0xff, "again.rewound1.sav": 2 });
});
