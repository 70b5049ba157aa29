// `mathland mcp`, driven by the client of the protocol's own TypeScript SDK.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { Client } = require("@modelcontextprotocol/sdk/client/index.js");
const { StdioClientTransport } = require("@modelcontextprotocol/sdk/client/stdio.js");

const { MATHLAND, SRCDIR, BUILDDIR } = process.env;
const built = (name) => path.join(BUILDDIR, "lynxrom", name);
const staleSign = built("examples/stale-sign.o");
const fixed = built("fixed/fixed.o");

/** A client whose server works in `folder`, inside an otherwise empty `parent`. */
async function connect(context, ...options) {
    const parent = fs.mkdtempSync(path.join(os.tmpdir(), "mathland mcp é-"));
    const folder = path.join(parent, "work");
    fs.mkdirSync(folder);
    const client = new Client({ name: "test", version: "1" });
    const faults = [];
    client.onerror = (fault) => faults.push(fault);
    context.after(async () => {
        await client.close();
        fs.rmSync(parent, { recursive: true });
    });
    const env = { MATHLAND_CARTS: built("examples"), MATHLAND_MANUAL: path.join(SRCDIR, "doc") };
    await client.connect(
        new StdioClientTransport({ command: MATHLAND, args: ["mcp", ...options], cwd: folder, env }),
    );
    const call = (name, members, settings) =>
        client.callTool({ name, arguments: members }, undefined, settings);
    const lines = async (name, members) => {
        const result = await call(name, members);
        assert.equal(result.isError, false, JSON.stringify(result));
        return result.content[0].text.trim().split("\n").map(JSON.parse);
    };
    const json = async (name, members) => (await lines(name, members)).at(-1);
    const refused = async (name, members, pattern) => {
        const result = await call(name, members);
        assert.equal(result.isError, true, JSON.stringify(members));
        assert.match(JSON.stringify(result.content), pattern);
    };
    return { client, call, lines, json, refused, faults, parent, folder };
}

function sourceLine({ file, line }) {
    const source = path.join(SRCDIR, "lynxrom/examples", path.basename(file));
    return fs.readFileSync(source, "utf8").split("\n")[line - 1];
}

test("from opening stale-sign to the line at fault", async (context) => {
    const { json, lines, refused, faults } = await connect(context);
    const { session } = await json("open", { cart: "stale-sign" });
    const debug = (...commands) => lines("debug", { session, commands });

    const [, stopped] = await debug("catch math hazard", "continue");
    assert.deepEqual(stopped.stop, { reason: "hit", breakpoints: [1] });
    assert.match(stopped.output.join("\n"), /stale-sign/);

    const back = await debug("delete 1", "watch MATHD", "reverse-continue");
    assert.match(sourceLine(back.at(-1).place), /sta MATHD +; this clears C/);
    assert.ok(back.at(-1).tick < stopped.tick);

    const { hazards } = await json("check", { cart: "stale-sign", seconds: 2 });
    assert.equal(hazards[0].hazard, "stale-sign");
    assert.match(sourceLine(hazards[0]), /stz MATHA/);

    await debug("quit");
    await refused("debug", { session, commands: ["step"] }, /is not open/);
    assert.deepEqual(faults, []);
});

test("buttons, frames and pictures", async (context) => {
    const { call, json, refused, folder } = await connect(context);
    const { session } = await json("open", { cart: built("demo/demo.lnx") });
    const commands = ["frame 120", "break-is-no-command"];
    await refused("debug", { session, commands }, /break-is-no-command/);
    const held = await json("press", { session, buttons: "a left", frames: 2 });
    assert.equal(held.stop.reason, "arrived");
    await refused("press", { session, buttons: "z" }, /is none of/);

    const { sprites } = await json("look", { session, list: true });
    await refused("look", { session, sprite: sprites.length + 1 }, /no such sprite/);
    for (const [members, command] of [
        [{}, "screenshot"],
        [{ at: "back" }, "draw back"],
        [{ at: "collisions" }, "draw collisions"],
        [{ sprite: 1 }, "draw sprite 1"],
    ]) {
        const [image] = (await call("look", { session, ...members })).content;
        await json("debug", { session, commands: [`${command} saved.png`] });
        assert.equal(image.data, fs.readFileSync(path.join(folder, "saved.png"), "base64"));
    }
});

test("the other commands, their options and the manual", async (context) => {
    const { client, json, refused } = await connect(context);
    const { tools } = await client.listTools();
    const { properties } = tools.find(({ name }) => name === "check").inputSchema;
    assert.deepEqual(properties.model.enum, ["lynx2", "lynx1"]);

    const product = await json("calc", { words: ["suzy", "mul", "300", "7"], decimal: true });
    assert.match(JSON.stringify(product), /2100|0834/);
    const { profile } = await json("profile", { cart: staleSign, frames: 5 });
    assert.ok(profile.functions.some(({ name }) => name === "aim"));
    const routine = "unsigned fixed_sqrt(unsigned x)";
    const swept = await json("sweep", { cart: fixed, routine, expect: "isqrt(x * 256)", sample: 9 });
    assert.equal(swept.failures, 0);
    await json("compare", { logs: [path.join(SRCDIR, "doc/measurements/suzy-measured.log")] });

    await refused("check", {}, /needs 'cart'/);
    await refused("check", { cart: staleSign, frames: "5" }, /whole number/);
    await refused("check", { cart: "--help" }, /no such file/);
    await assert.rejects(client.callTool({ name: "capture" }), { code: -32602 });

    const { resources } = await client.listResources();
    const page = await client.readResource(resources.find(({ name }) => name === "debugger.md"));
    assert.match(page.contents[0].text, /^# The debugger/);
    await assert.rejects(client.readResource({ uri: "mathland://manual/../README.md" }));
});

test("files are written only under its folder", async (context) => {
    const { json, refused, parent, folder, faults } = await connect(context);
    fs.mkdirSync(`${folder}-too`);
    fs.symlinkSync(parent, path.join(folder, "up"));
    fs.symlinkSync("../new", path.join(folder, "dangling"));
    const { session } = await json("open", { cart: staleSign });
    const outside = ["../x", path.join(parent, "x"), "up/x", "dangling", "../work-too/x"];
    for (const file of outside) {
        for (const command of [`save ${file}`, `screenshot ${file}`, `draw back ${file}`])
            await refused("debug", { session, commands: [command] }, /cannot write outside/);
        for (const option of ["wav", "saveState", "timeline"])
            await refused("profile", { cart: staleSign, [option]: file }, /cannot write outside/);
    }
    await refused("open", { cart: staleSign, eeprom: "93c46", save: "../x" }, /outside/);
    assert.deepEqual(fs.readdirSync(parent, { encoding: "utf8" }).sort(), ["work", "work-too"]);
    assert.deepEqual(fs.readdirSync(`${folder}-too`), []);

    await refused("check", { cart: "-" }, /only plain files/);
    await refused("debug", { session, commands: ["source /dev/stdin"] }, /only plain files/);
    await refused("debug", { session, commands: ["save /dev/stdout"] }, /only plain files/);
    await refused("check", { cart: staleSign, serial: "pty" }, /no argument 'serial'/);
    await refused("open", { cart: staleSign, window: true }, /no argument 'window'/);

    await json("debug", { session, commands: ["save up/work/kept"] });
    assert.ok(fs.existsSync(path.join(folder, "kept")));
    assert.deepEqual(faults, []);
});

test("a save is used only if it is named", async (context) => {
    const { json, refused, folder } = await connect(context);
    fs.copyFileSync(staleSign, path.join(folder, "game.o"));
    fs.writeFileSync(path.join(folder, "game.sav"), "too short");
    const game = { cart: "game.o", eeprom: "93c46" };
    await json("check", { ...game, frames: 1 });
    const { session } = await json("open", game);
    await refused("debug", { session, commands: ["save game.sav"] }, /would replace/);
    await refused("open", { ...game, save: "game.sav" }, /game\.sav/);
    assert.equal(fs.readFileSync(path.join(folder, "game.sav"), "utf8"), "too short");
});

test("a long call reports progress, and can be cancelled", async (context) => {
    const { client, call, json } = await connect(context);
    const { session } = await json("open", { cart: staleSign, seconds: 0 });
    for (const [name, members] of [
        ["debug", { session, commands: ["continue"] }],
        ["sweep", { cart: fixed, routine: "int fixed_mul(int a, int b)", expect: "0", jobs: 1 }],
    ]) {
        const stopper = new AbortController();
        const onprogress = () => client.ping().then(() => stopper.abort("enough"));
        await assert.rejects(call(name, members, { signal: stopper.signal, onprogress }), /enough/);
        assert.ok((await json("debug", { session, commands: ["step"] })).tick > 0);
    }
});

test("calls and their output are bounded", async (context) => {
    const { refused } = await connect(context, "--timeout", "1");
    await refused("check", { cart: built("demo/demo.lnx"), seconds: 100000 }, /--timeout/);
    const silent = { cart: built("demo/demo.lnx"), seconds: 100000 };
    const log = path.join(SRCDIR, "doc/measurements/suzy-measured.log");
    await refused("compare", { ...silent, logs: [log] }, /--timeout/);

    const { call } = await connect(context);
    const { content } = await call("check", { cart: staleSign, frames: 2, trace: "cpu" });
    assert.ok(content[0].text.length <= 48 * 1024);
    assert.ok(content[0].text.trim().split("\n").map(JSON.parse).at(-1).ticks > 0);
    assert.match(content[1].text, /was cut/);

    const dumped = await call("check", { cart: staleSign, frames: 1, dump: ["0:60000"] });
    assert.ok(JSON.parse(dumped.content[0].text).ticks > 0);
    assert.match(dumped.content[1].text, /was cut: lists/);
});
