// Serves the built page on this machine, and opens it in Chromium. CHROMIUM may name the program.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const http = require("node:http");
const path = require("node:path");
const { after, test } = require("node:test");
const { chromium } = require("playwright-core");

const { BUILDDIR, SRCDIR } = process.env;
const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };
const MARKUP = "<img src=x onerror=alert(1)>";
const site = path.resolve(BUILDDIR ?? "build", "web/site");
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
/** Not the root, since a page on a shared host does not get it. */
const FOLDER = "/mathland/";

function findChromium() {
    const onPath = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium"));
    const found = process.env.CHROMIUM ?? onPath.find(fs.existsSync);
    if (!found) throw new Error("install chromium, or name a browser in CHROMIUM");
    return found;
}

function serve(request, response) {
    const name = request.url === FOLDER ? "index.html" : request.url.slice(FOLDER.length);
    if (!request.url.startsWith(FOLDER) || !fs.readdirSync(site).includes(name))
        return response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": TYPES[path.extname(name)] ?? "application/octet-stream" });
    response.end(fs.readFileSync(path.join(site, name)));
}

async function startBrowser() {
    const browser = await chromium.launch({
        executablePath: findChromium(),
        args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
    });
    const server = http.createServer(serve);
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    return {
        browser,
        address: `http://127.0.0.1:${server.address().port}${FOLDER}`,
        async stop() {
            await browser.close();
            server.close();
        },
    };
}

const pathOf = (name) => [BUILDDIR, SRCDIR].map((top) => path.join(top, name)).find(fs.existsSync);
const file = (name, contents) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) });
const cartPath = (name) => pathOf(`lynxrom/${name}`) ?? pathOf(`tests/carts/${name}`);
const built = (name, as = path.basename(name)) => file(as, fs.readFileSync(cartPath(name)));

let started, stopsAtEnd;

/** Each test gets a fresh browser profile, and fails on a script error or a request elsewhere. */
function inPage(name, options, body) {
    if (!stopsAtEnd) after(async () => (await started)?.stop());
    stopsAtEnd = true;
    test(name, async (t) => {
        const rig = await (started ??= startBrowser());
        const { address = rig.address, prepare, ...settings } = options;
        const context = await rig.browser.newContext({ viewport: { width: 1400, height: 900 }, ...settings });
        t.after(() => context.close());
        if (prepare) await context.addInitScript(prepare);
        const page = await context.newPage();
        const faults = [];
        page.on("pageerror", (error) => faults.push(error.message));
        page.on("console", (line) => line.type() === "error" && faults.push(line.text()));
        page.on("request", (request) => {
            const isOurs = request.url().startsWith(new URL(".", address)) && request.method() === "GET";
            if (!isOurs && !/^(data|blob):/.test(request.url())) faults.push(request.url());
        });
        await page.goto(address);
        await page.waitForSelector("#machine[aria-busy]");
        await body(page);
        assert.deepEqual(faults, []);
        assert.equal(await page.locator("img").count(), 0);
    });
}

const hasText = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();

async function downloadBy(page, action) {
    const [download] = await Promise.all([page.waitForEvent("download"), action()]);
    return file(download.suggestedFilename(), fs.readFileSync(await download.path()));
}

async function openCart(page, ...given) {
    await page.setInputFiles("#cart-files", given);
    await hasText(page, "#cart-name", given[0].name);
}

/** Waits for a colour at a place on the screen, given as fractions. */
const shows = (page, colour, x = 0.5, y = 0.5) =>
    page.waitForFunction(
        ([colour, x, y]) => {
            const canvas = document.getElementById("screen");
            const [r, g, b] = canvas.getContext("2d").getImageData(x * canvas.width, y * canvas.height, 1, 1).data;
            return ((r << 16) | (g << 8) | b) === colour;
        },
        [colour, x, y],
    );
/** The buttons cart shows its count in a corner. */
const showsPresses = (page, count) => shows(page, 0xffff + count * 0x110000, 0.02, 0.02);

/** Waits until the debugger has finished its command. */
const stopped = (page) => page.waitForSelector("#machine.paused:not([aria-busy])");

/** Types a command at the prompt, and returns what it prints. */
async function command(page, line) {
    if (await page.isVisible("#machine:not(.paused)")) await page.click("#run");
    await stopped(page);
    await page.fill("#command", line);
    await page.press("#command", "Enter");
    await stopped(page);
    await page.evaluate(() => new Promise(requestAnimationFrame));
    return (await page.innerText("#transcript")).split(`(mathland) ${line}`).at(-1).trim();
}

module.exports = { MARKUP, PHONE, built, cartPath, command, downloadBy, file, hasText, inPage, openCart, pathOf, shows, showsPresses, site, startBrowser, stopped };
