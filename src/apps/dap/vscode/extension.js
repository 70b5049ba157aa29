// Starts `mathland dap` for VS Code. All else is declared in package.json, or done by the adapter.
"use strict";
const { spawnSync } = require("node:child_process");
const vscode = require("vscode");

/** @param {vscode.DebugSession} session */
function createDebugAdapterDescriptor({ workspaceFolder }) {
    const settings = vscode.workspace.getConfiguration("mathland", workspaceFolder);
    const program = settings.get("path", "mathland");
    const options = { cwd: workspaceFolder?.uri.fsPath };
    // VS Code would end the session without a word.
    if (spawnSync(program, ["dap", "--help"], options).status !== 0)
        throw new Error(`Cannot run '${program} dap'. Give its place in the setting mathland.path.`);
    return new vscode.DebugAdapterExecutable(program, ["dap"], options);
}

/** @param {vscode.ExtensionContext} context */
exports.activate = (context) => {
    const factory = { createDebugAdapterDescriptor };
    context.subscriptions.push(
        vscode.debug.registerDebugAdapterDescriptorFactory("mathland", factory),
    );
};
