// Microsoft's test client, joined to `mathland dap` and to a cart built from program/.
"use strict";
const assert = require("node:assert/strict");
const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "mathland dap é-")));
process.on("exit", () => fs.rmSync(folder, { recursive: true }));
fs.cpSync(path.join(__dirname, "../../carts/dap"), folder, { recursive: true });
const build = "-t lynx -g -Wl --dbgfile,game.dbg -o game.lnx game.c math.s";
execFileSync("cl65", build.split(" "), { cwd: folder });
const program = path.join(folder, "game.lnx");

/** The first line of a source file that has the text. */
function place(text, file = "game.c") {
    const source = path.join(folder, file);
    const lines = fs.readFileSync(source, "utf8").split("\n");
    const line = lines.findIndex((each) => each.includes(text)) + 1;
    assert.ok(line > 0, text);
    return { path: source, line };
}

class Client extends DebugClient {
    /** The adapter ends with the test, and must do so with that status. */
    constructor(test, status = 0) {
        super("", "", "mathland");
        this.defaultTimeout = 30000;
        this.adapter = spawn(process.env.MATHLAND, ["dap"], { stdio: ["pipe", "pipe", "inherit"] });
        this.connect(this.adapter.stdout, this.adapter.stdin);
        this.output = { stdout: "", stderr: "", console: "" };
        this.on("output", ({ body }) => (this.output[body.category] += body.output));
        const ended = once(this.adapter, "close");
        test.after(async () => {
            this.adapter.stdin.end();
            assert.deepEqual(await ended, [status, null]);
        });
    }

    /** As the client's own, but its timer does not outlast the event. */
    async waitForEvent(name) {
        return (await once(this, name, { signal: AbortSignal.timeout(this.defaultTimeout) }))[0];
    }

    async ask(command, details) {
        return (await this.send(command, details)).body;
    }

    /** Sends a request that runs the program, and gives the stop with its frames. */
    async run(command, details) {
        const [{ body }] = await Promise.all([
            this.waitForEvent("stopped"),
            this.send(command, { threadId: 1, ...details }),
        ]);
        const { stackFrames } = await this.ask("stackTrace", { threadId: 1 });
        return { ...body, frames: stackFrames, line: stackFrames[0].line };
    }

    /** Launches the program, and stops at main. */
    async enter(options) {
        await Promise.all([
            this.waitForEvent("initialized"),
            this.launch({ program, stopOnEntry: true, ...options }),
        ]);
        return this.run("configurationDone");
    }

    async breakAt(text, details, file) {
        const { path, line } = place(text, file);
        const request = { source: { path }, breakpoints: [{ line, ...details }] };
        return (await this.ask("setBreakpoints", request)).breakpoints[0];
    }

    async value(expression, details) {
        return (await this.ask("evaluate", { expression, context: "watch", ...details })).result;
    }

    command(expression) {
        return this.value(expression, { context: "repl" });
    }

    /** The variables of a scope or a variable, by name. */
    async open({ variablesReference }) {
        const { variables } = await this.ask("variables", { variablesReference });
        return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
    }

    async scope(name, frame) {
        const { scopes } = await this.ask("scopes", { frameId: frame.id });
        return scopes.find((scope) => scope.name === name);
    }
}

module.exports = { Client, folder, place, program };
