// What a user does in an editor. Expected values follow from program/game.c.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const test = require("node:test");
const { Client, folder, place, program } = require("./client");

test("a source breakpoint is hit, as the test client itself checks", async (t) => {
    const client = new Client(t);
    await client.hitBreakpoint({ program }, place("return c + i"));
    assert.equal(client.output.stdout, "hello from the cart\n");
});

test("each frame has its own variables", async (t) => {
    const client = new Client(t);
    assert.equal((await client.enter()).reason, "entry");
    const { id } = await client.breakAt("return c + i", { condition: "n == 22" });
    const stop = await client.run("continue");
    assert.deepEqual(stop.hitBreakpointIds, [id]);
    const [inner, outer] = stop.frames;
    assert.deepEqual([inner.name, outer.name], ["twice", "main"]);
    assert.equal(outer.line, place("twice(round").line);

    const { n, c, i } = await client.open(await client.scope("Locals", inner));
    assert.deepEqual([n.value, c.value, i.value, n.type], ["22", "44", "5", "int"]);
    assert.match((await client.open(await client.scope("Locals", outer))).round.value, /^2\b/);
    assert.equal(await client.value("round + 1", { frameId: outer.id, context: "hover" }), "3");
    await assert.rejects(client.value("nothing", { context: "hover" }), /nothing/);
    assert.equal(await client.value("speed,8.8"), "1.5");
    assert.equal(await client.value("speed", { format: { hex: true } }), "$0180");
});

test("structures, arrays and pointers open, and can be changed", async (t) => {
    const client = new Client(t);
    const [frame] = (await client.enter()).frames;
    const { balls, chosen } = await client.open(await client.scope("Globals", frame));
    assert.equal(balls.indexedVariables, 2);
    const second = (await client.open(balls))["[1]"];
    assert.equal((await client.open(second)).x.value, "-300");
    const { variablesReference } = second;
    const set = await client.ask("setVariable", { variablesReference, name: "x", value: "-7" });
    assert.equal(set.value, "-7");
    assert.equal((await client.open(chosen)).x.value, "-7");
    await client.ask("setExpression", { expression: "balls[0].x", value: "2 * 4" });
    assert.equal(await client.value("balls[0].x + chosen->x"), "1");
    const tooLarge = { variablesReference, name: "vx", value: "1000" };
    await assert.rejects(client.ask("setVariable", tooLarge), /fit/);

    const cpu = await client.scope("CPU", frame);
    await client.ask("setVariable", { ...cpu, name: "X", value: "$12" });
    const registers = await client.open(cpu);
    assert.equal(Object.keys(registers).join(" "), "A X Y S P PC N V D I Z C ticks frames");
    assert.equal(registers.X.value, "$12 = 18");
});

test("steps go both ways", async (t) => {
    const client = new Client(t);
    await client.enter();
    await client.breakAt("position += 50");
    await client.run("continue");
    assert.equal((await client.run("next")).line, place("twice(round").line);
    assert.equal(await client.value("position"), "250");
    assert.equal((await client.run("stepBack")).line, place("position += 50").line);
    assert.equal(await client.value("position"), "200");
    await client.run("next");
    assert.equal((await client.run("stepIn")).frames[0].name, "twice");
    const [after] = (await client.run("stepOut")).frames;
    assert.equal(after.name, "main");
    assert.match(client.output.console, /twice returned 45/);

    const byInstruction = { granularity: "instruction" };
    const [next] = (await client.run("stepIn", byInstruction)).frames;
    assert.notEqual(next.instructionPointerReference, after.instructionPointerReference);
    const [back] = (await client.run("stepBack", byInstruction)).frames;
    assert.equal(back.instructionPointerReference, after.instructionPointerReference);

    await client.run("continue");
    assert.equal((await client.run("reverseContinue")).reason, "breakpoint");
    assert.equal(await client.value("position"), "200");
    assert.match((await client.run("reverseContinue")).description, /start of the history/);
});

test("function, counted and instruction breakpoints", async (t) => {
    const client = new Client(t);
    await client.enter();
    const { breakpoints } = await client.ask("setFunctionBreakpoints", {
        breakpoints: [{ name: "twice", hitCondition: "3" }, { name: "thrice" }],
    });
    assert.deepEqual([breakpoints[0].verified, breakpoints[1].verified], [true, false]);
    const stop = await client.run("continue");
    assert.equal(stop.reason, "function breakpoint");
    assert.equal(await client.value("n"), "22");

    await client.ask("setFunctionBreakpoints", { breakpoints: [] });
    const instructionReference = stop.frames[1].instructionPointerReference;
    await client.ask("setInstructionBreakpoints", {
        breakpoints: [{ instructionReference, offset: 3 }],
    });
    assert.equal((await client.run("continue")).reason, "instruction breakpoint");
    assert.equal(await client.value("/d A"), "49");
});

test("a data breakpoint sees whole values, both ways", async (t) => {
    const client = new Client(t);
    const [frame] = (await client.enter()).frames;
    const { variablesReference } = await client.scope("Globals", frame);
    const { dataId } = await client.ask("dataBreakpointInfo", {
        variablesReference,
        name: "position",
    });
    await client.ask("setDataBreakpoints", { breakpoints: [{ dataId, accessType: "write" }] });
    for (const expected of ["250", "300", "350"]) {
        assert.equal((await client.run("continue")).reason, "data breakpoint");
        assert.equal(await client.value("position"), expected);
    }
    for (const expected of ["300", "250"]) {
        await client.run("reverseContinue");
        assert.equal(await client.value("position"), expected);
    }
});

test("a log point prints, and a hazard is an exception", async (t) => {
    const client = new Client(t);
    await client.enter();
    await client.breakAt("return c + i", { logMessage: "{n} gives {/x c}", condition: "n > 27" });
    await client.ask("setExceptionBreakpoints", { filters: ["hazards"] });
    const stop = await client.run("continue");
    assert.match(client.output.console, /^28 gives \$0038\n29 gives \$003A\n/);
    assert.equal(stop.reason, "exception");
    assert.equal(stop.frames[0].source.path, place("MATHA", "math.s").path);
    assert.equal(stop.frames[1].line, place("multiply_short(3").line);
    assert.equal((await client.ask("exceptionInfo", { threadId: 1 })).exceptionId, "stale-sign");
    const math = await client.open(await client.scope("Suzy math", stop.frames[0]));
    assert.equal(math.operation.value, "smul 3 x -4 = -12");
    assert.equal(math.cd_negative.value, "1");
    assert.match(math.CD.value, /^\$0004/);
});

test("a running program can be paused, and given breakpoints", async (t) => {
    const client = new Client(t);
    await client.enter();
    await client.ask("continue", { threadId: 1 });
    assert.equal((await client.ask("threads")).threads.length, 1);
    assert.equal((await client.run("pause")).reason, "pause");
    await client.ask("continue", { threadId: 1 });
    const [stop] = await Promise.all([client.waitForEvent("stopped"), client.breakAt("++laps")]);
    assert.equal(stop.body.reason, "breakpoint");
});

test("a pause does not wait behind what was typed in the console", async (t) => {
    const client = new Client(t);
    await client.enter();
    await client.ask("continue", { threadId: 1 });
    // Had these waited their time out, they would have been refused.
    const typed = ["print l", "print la", "print lap"].map((text) => client.ask("completions", { text, column: text.length + 1 }));
    const sum = client.command("print 2 + 3");
    assert.equal((await client.run("pause")).reason, "pause");
    assert.ok((await Promise.all(typed))[2].targets.some(({ label }) => label === "laps"));
    assert.match(await sum, /\b5\b/);
});

test("a breakpoint in a macro's file stays there, and stops at each use", async (t) => {
    const client = new Client(t);
    await client.enter();
    const wanted = place("sty SPRSYS", "modes.inc");
    const { id, verified, source, line } = await client.breakAt("sty SPRSYS", {}, "modes.inc");
    assert.deepEqual([verified, source.path, line], [true, wanted.path, wanted.line]);
    const routines = new Set();
    for (let stops = 0; stops < 20 && routines.size < 2; stops++) {
        const stop = await client.run("continue");
        assert.deepEqual(stop.hitBreakpointIds, [id]);
        routines.add(stop.frames[0].instructionPointerReference);
    }
    assert.equal(routines.size, 2);
});

test("setting the PC moves the arrow", async (t) => {
    const client = new Client(t);
    const [frame] = (await client.enter()).frames;
    const { variablesReference } = await client.scope("CPU", frame);
    const { instructionReference: value } = await client.breakAt("ldx MATHG", {}, "math.s");
    const stop = await client.run("setVariable", { variablesReference, name: "PC", value });
    assert.deepEqual([stop.reason, stop.line], ["goto", place("ldx MATHG", "math.s").line]);
    const back = await client.run("setExpression", { expression: "pc", value: frame.instructionPointerReference });
    assert.equal(back.line, frame.line);
});

test("memory and disassembly", async (t) => {
    const client = new Client(t);
    const [frame] = (await client.enter()).frames;
    const { memoryReference } = await client.ask("evaluate", { expression: "balls" });
    const { data } = await client.ask("readMemory", { memoryReference, offset: 3, count: 3 });
    assert.deepEqual([...Buffer.from(data, "base64")], [0xd4, 0xfe, 2]);
    await client.ask("writeMemory", { memoryReference, data: btoa("\x01\x02") });
    assert.equal(await client.value("balls[0].x"), "513");
    const end = await client.ask("readMemory", { memoryReference: "0xFFFE", count: 5 });
    assert.equal(end.unreadableBytes, 3);

    const disassemble = async (memoryReference, instructionOffset, instructionCount) =>
        (await client.ask("disassemble", { memoryReference, instructionOffset, instructionCount }))
            .instructions;
    const around = await disassemble(frame.instructionPointerReference, -50, 100);
    assert.equal(around.length, 100);
    assert.equal(around[50].address, frame.instructionPointerReference);
    assert.equal(around[50].symbol, "_main");
    assert.match(around[49].instruction, /^(rts|jmp)/);
    assert.deepEqual(await disassemble(around[0].address, 10, 5), around.slice(10, 15));
    const low = await disassemble("0x0000", -3, 5);
    assert.deepEqual([low[2].presentationHint, low[3].address], ["invalid", "0x0000"]);
});

test("the debug console takes commands and expressions", async (t) => {
    const client = new Client(t);
    await client.enter();
    assert.match(await client.command("call multiply(-6, 7)"), /returned -42/);
    assert.match(await client.command("math"), /^ABCD.*\nEFGH/);
    await assert.rejects(client.command("break nowhere"), /nowhere/);
    await client.command(`tbreak game.c:${place("return c + i").line}`);
    await client.run("evaluate", { expression: "continue", context: "repl" });
    assert.equal(await client.command("n"), "20");
    assert.equal(await client.command("c + i"), "45");
    const { targets } = await client.ask("completions", { text: "print posi", column: 11 });
    assert.deepEqual(targets, [{ label: "position", length: 4 }]);

    const { id } = await client.breakAt("++laps");
    const [change] = await Promise.all([client.waitForEvent("breakpoint"), client.command("delete")]);
    assert.deepEqual([change.body.reason, change.body.breakpoint.id], ["removed", id]);

    await Promise.all([client.waitForEvent("continued"), client.command("continue")]);
    await client.run("pause");
    await Promise.all([client.waitForEvent("terminated"), client.command("quit")]);
});

test("the launch takes the console's options", async (t) => {
    fs.writeFileSync(path.join(folder, "keys"), "press a\nwait 100 seconds\n");
    const client = new Client(t);
    await client.enter({
        cwd: folder,
        program: "game.lnx",
        assume: ["remainder=shifted"],
        input: "keys",
        commands: ["echo ready"],
        stopOnEntyr: true,
    });
    assert.match(await client.command("math assumptions"), /remainder=shifted/);
    assert.equal(await client.value("/d JOYSTICK"), "1");
    assert.equal(client.output.console, "ready\n");
    assert.match(client.output.stderr, /did you mean 'stopOnEntry'/);
});
