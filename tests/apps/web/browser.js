// Serves the built page on this machine, and opens it in Chromium. CHROMIUM may name the program.
const fs = require("node:fs");
const http = require("node:http");
const path = require("node:path");
const { chromium } = require("playwright-core");

const site = path.resolve(process.env.BUILDDIR ?? "build", "web/site");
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

module.exports = { command, site, startBrowser, stopped };
