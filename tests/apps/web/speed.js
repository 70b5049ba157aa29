// Usage: BUILDDIR=build node tests/apps/web/speed.js CART...
// Plays each cart in the page under "Fast", with the math panel and the history as always. Prints
// emulated seconds for each second of the page's thread, which other programs disturb less than
// they do the clock on the wall.
const path = require("node:path");
const { command, startBrowser } = require("./browser.js");

const WARM_UP_FRAMES = 300;
const FRAMES = 600;
const TICKS_PER_SECOND = 16e6;

async function main() {
    const { browser, address, stop } = await startBrowser();
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    page.setDefaultTimeout(300000);
    const tools = await page.context().newCDPSession(page);
    await tools.send("Performance.enable", { timeDomain: "threadTicks" });
    const clocks = async () => {
        const { metrics } = await tools.send("Performance.getMetrics");
        const tick = Number((await page.textContent("#cpu-time")).match(/tick\s(\d+)/)[1]);
        return [tick / TICKS_PER_SECOND, metrics.find(({ name }) => name === "ThreadTime").value];
    };

    await page.goto(address);
    await page.waitForSelector("#machine[aria-busy]");
    await page.click("#fast");
    for (const cart of process.argv.slice(2)) {
        await page.setInputFiles("#cart-files", cart);
        await page.waitForSelector(`#cart-name:text-is("${path.basename(cart)}")`);
        await command(page, "reset"); // it has been running since it was opened
        await command(page, `frame ${WARM_UP_FRAMES}`);
        const before = await clocks();
        await command(page, `frame ${FRAMES}`);
        const [emulated, spent] = (await clocks()).map((value, index) => value - before[index]);
        console.log(path.basename(cart).padEnd(20), (emulated / spent).toFixed(1).padStart(6));
    }
    await stop();
}

main();
