// The order of the first messages, bad messages, and the packed extension.
"use strict";
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const path = require("node:path");
const test = require("node:test");
const { Client, place, program } = require("./client");

test("breakpoints may be set before the launch", async (t) => {
    const client = new Client(t);
    await Promise.all([client.waitForEvent("initialized"), client.initializeRequest()]);
    assert.equal((await client.breakAt("return c + i")).verified, false);
    await client.configurationDoneRequest();
    const [change, stop] = await Promise.all([
        client.waitForEvent("breakpoint"),
        client.run("launch", { program }),
    ]);
    assert.equal(change.body.breakpoint.verified, true);
    assert.equal(stop.line, place("return c + i").line);
});

test("lines may count from 0", async (t) => {
    const client = new Client(t);
    await client.initializeRequest({ adapterID: "mathland", linesStartAt1: false });
    await client.launchRequest({ program });
    const line = place("return c + i").line - 1;
    assert.equal((await client.breakAt("", { line })).line, line);
    assert.equal((await client.run("configurationDone")).line, line);
    assert.equal(await client.value("i"), "5");
});

test("a launch that fails says why, and can be tried again", async (t) => {
    const client = new Client(t);
    await assert.rejects(client.ask("stackTrace"), /no program has been launched/);
    await assert.rejects(client.launchRequest({}), /'program' must name/);
    await assert.rejects(client.launchRequest({ program: "absent.lnx" }), /absent\.lnx/);
    await assert.rejects(client.launchRequest({ program, model: "lynx3" }), /^Error: model: /);
    await assert.rejects(client.launchRequest({ program, input: "-" }), /standard input/);
    await assert.rejects(client.launchRequest({ program, window: "yes" }), /true or false/);
    await client.enter();
    await assert.rejects(client.launchRequest({ program }), /already/);
    await client.disconnectRequest();
});

test("a malformed or oversized message gets an error, and the next is served", async (t) => {
    const client = new Client(t, 2);
    await client.enter();
    const framed = (body) => `Content-Length: ${body.length}\r\n\r\n${body}`;
    const messages = [
        [framed("{nonsense"), /not a JSON object/],
        [framed("[1]"), /not a JSON object/],
        [framed("[".repeat(100000)), /not a JSON object/],
        [framed(`"${"x".repeat(3 << 20)}"`), /the limit is/],
        ["Content-Length: 99999999999999999999999\r\n\r\n", /the limit is/],
        ["Content-Length: -5\r\n\r\n", /Content-Length is '-5'/],
        ["Content-Type: text\r\n\r\n{}", /no Content-Length/],
        ["\xFF".repeat(10000), /header is longer/],
    ];
    for (const [bytes, complaint] of messages) {
        client.output.stderr = "";
        client.adapter.stdin.write(Buffer.from(bytes, "latin1"));
        assert.equal(await client.value("position"), "200");
        assert.match(client.output.stderr, complaint);
    }
});

test("arguments of any shape get a response", async (t) => {
    const client = new Client(t);
    const [frame] = (await client.enter()).frames;
    const { variablesReference } = await client.scope("Globals", frame);
    const { path, line } = place("++laps");
    const breakpoint = { line, name: "main", dataId: "0 laps", instructionReference: "0x200" };
    const options = { condition: "1", hitCondition: "1", logMessage: "{1}", offset: 0 };
    const good = {
        ...{ frameId: frame.id, startFrame: 0, levels: 1, variablesReference, start: 0, count: 1 },
        ...{ name: "laps", value: "1", expression: "laps", context: "repl", text: "p", column: 1 },
        ...{ memoryReference: "0x200", offset: 0, data: "AA==", filters: ["brk"] },
        ...{ instructionOffset: -1, instructionCount: 1, source: { path } },
        breakpoints: [{ ...breakpoint, ...options }],
    };
    const odd = [null, -1, 0, 2 ** 31 - 1, 2 ** 52, 1.5, "", "{", "é\n", [], [null], {}, true];
    const requests = [undefined, [], ...Object.keys(good).flatMap((key) => vary(good, key))];
    for (const key of Object.keys(good.breakpoints[0]))
        for (const each of vary(good.breakpoints[0], key))
            requests.push({ ...good, breakpoints: [each] });
    function vary(object, key) {
        return odd.map((value) => ({ ...object, [key]: value }));
    }
    const commands = `setBreakpoints setFunctionBreakpoints setInstructionBreakpoints stackTrace
        setDataBreakpoints setExceptionBreakpoints disassemble readMemory writeMemory scopes
        variables setVariable setExpression evaluate dataBreakpointInfo completions exceptionInfo`;
    for (const command of commands.split(/\s+/))
        await Promise.allSettled(requests.map((request) => client.send(command, request)));
    await assert.rejects(client.ask("fly"), /not supported/);
    assert.equal(await client.value("position"), "200");
});

test("the extension offers the options that the adapter takes", async (t) => {
    const vsix = path.join(process.env.BUILDDIR, "mathland.vsix");
    const manifest = JSON.parse(execFileSync("unzip", ["-p", vsix, "extension/package.json"]));
    const version = execFileSync(process.env.MATHLAND, ["--version"], { encoding: "utf8" });
    assert.equal(`mathland ${manifest.version}\n`, version);
    const { properties } = manifest.contributes.debuggers[0].configurationAttributes.launch;
    const released = `program stopOnEntry window cwd symbols sourceFolders commands input loadState
        model bios rotate eeprom audin assume save noSave history`;
    for (const name of released.split(/\s+/)) assert.ok(properties[name].description, name);
    assert.deepEqual(properties.rotate.enum, ["none", "left", "right", "half"]);
    assert.ok(properties.assume.items.enum.includes("remainder=shifted"));
    const client = new Client(t);
    for (const name of Object.keys(properties))
        await assert.rejects(client.launchRequest({ program, [name]: {} }), RegExp(`'${name}' must`));
});

test("the launch may give the compiler's flags", async (t) => {
    const unsure = new Client(t);
    await unsure.enter();
    await assert.rejects(unsure.value("__CC65_STD__"), /give the flags/);
    const sure = new Client(t);
    await sure.enter({ cflags: "--standard cc65" });
    assert.equal(await sure.value("__CC65_STD__"), "2");
});
