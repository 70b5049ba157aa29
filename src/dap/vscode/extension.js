// Starts `mathland dap` for VS Code. All else is declared in package.json, or done by the adapter.
"use strict";
const vscode = require("vscode");

/** @param {vscode.ExtensionContext} context */
exports.activate = (context) => {
    context.subscriptions.push(
        vscode.debug.registerDebugAdapterDescriptorFactory("mathland", {
            createDebugAdapterDescriptor({ workspaceFolder }) {
                const settings = vscode.workspace.getConfiguration("mathland", workspaceFolder);
                return new vscode.DebugAdapterExecutable(settings.get("path", "mathland"), ["dap"], {
                    cwd: workspaceFolder?.uri.fsPath,
                });
            },
        }),
    );
};
