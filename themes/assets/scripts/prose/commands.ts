// What each tool of the rich-text editor does.
import type { ChainedCommands, Editor } from "@tiptap/core";

interface Command {
  run: (chain: ChainedCommands) => ChainedCommands;
  /** A tool that switches something on and off says whether it is on. */
  isOn?: (editor: Editor) => boolean;
}

const toggle = (name: string, run: Command["run"], attributes?: object): Command => ({ run, isOn: (editor) => editor.isActive(name, attributes) });
const mark = (name: string): Command => toggle(name, (chain) => chain.toggleMark(name));
const heading = (level: 1 | 2 | 3): Command => toggle("heading", (chain) => chain.toggleHeading({ level }), { level });

export const commands: Record<string, Command> = {
  bold: mark("bold"),
  italic: mark("italic"),
  underline: mark("underline"),
  strike: mark("strike"),
  highlight: mark("highlight"),
  subscript: toggle("subscript", (chain) => chain.unsetSuperscript().toggleSubscript()),
  superscript: toggle("superscript", (chain) => chain.unsetSubscript().toggleSuperscript()),
  code: mark("code"),
  clear: { run: (chain) => chain.unsetAllMarks().clearNodes() },
  h1: heading(1),
  h2: heading(2),
  h3: heading(3),
  "bullet-list": toggle("bulletList", (chain) => chain.toggleBulletList()),
  "numbered-list": toggle("orderedList", (chain) => chain.toggleOrderedList()),
  quote: toggle("blockquote", (chain) => chain.toggleBlockquote()),
  "code-block": toggle("codeBlock", (chain) => chain.toggleCodeBlock()),
  rule: { run: (chain) => chain.setHorizontalRule() },
  table: { run: (chain) => chain.insertTable({ rows: 3, cols: 3 }) },
  "add-row": { run: (chain) => chain.addRowAfter() },
  "add-column": { run: (chain) => chain.addColumnAfter() },
  "delete-row": { run: (chain) => chain.deleteRow() },
  "delete-column": { run: (chain) => chain.deleteColumn() },
  "delete-table": { run: (chain) => chain.deleteTable() },
  undo: { run: (chain) => chain.undo() },
  redo: { run: (chain) => chain.redo() },
};
