// What each tool of the Markdown editor does to the textarea.

type Command = (area: HTMLTextAreaElement) => void;

/** Replaces a range as typing would, so that Undo takes it back, and selects a part of the new text. */
function replace(area: HTMLTextAreaElement, start: number, end: number, text: string, from = text.length, to = from): void {
  area.setSelectionRange(start, end);
  if (start < end || text !== "") document.execCommand(text === "" ? "delete" : "insertText", false, text);
  area.setSelectionRange(start + from, start + to);
}

/** The selection without the white space at its ends, beside which a marker would mean nothing. */
function selected({ value, selectionStart, selectionEnd }: HTMLTextAreaElement): [start: number, end: number, text: string] {
  const text = value.slice(selectionStart, selectionEnd).trim();
  const start = text === "" ? selectionEnd : value.indexOf(text, selectionStart);
  return [start, start + text.length, text];
}

const wrap = (marker: string): Command => (area) => {
  const [start, end, text] = selected(area);
  const { length } = marker;
  const before = area.value.slice(0, start);
  // One star beside another is bold, unless a third makes it italic too.
  const onlyBold = marker === "*" && before.endsWith("**") && !before.endsWith("***");
  if (before.endsWith(marker) && area.value.startsWith(marker, end) && !onlyBold) replace(area, start - length, end + length, text, 0, text.length);
  else replace(area, start, end, marker + text + marker, length, length + text.length);
};

/** Gives the selected lines a prefix in place of one that matches rival, or takes it away if all have it. */
const prefix = (make: (index: number) => string, own: RegExp, rival = own): Command => (area) => {
  const { value, selectionStart, selectionEnd } = area;
  const last = selectionEnd > selectionStart && value[selectionEnd - 1] === "\n" ? selectionEnd - 1 : selectionEnd;
  const start = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
  const end = (value + "\n").indexOf("\n", last);
  const lines = value.slice(start, end).split("\n");
  const off = lines.every((line) => own.test(line));
  const text = lines.map((line, i) => (off ? "" : make(i)) + line.replace(rival, "")).join("\n");
  replace(area, start, end, text, selectionStart === selectionEnd ? text.length : 0, text.length);
};

/** Puts a block in place of the selection, between empty lines, and selects its middle. */
function insertBlock(area: HTMLTextAreaElement, start: number, end: number, head: string, middle: string, tail: string): void {
  const before = area.value.slice(0, start);
  const above = before === "" || before.endsWith("\n\n") ? "" : before.endsWith("\n") ? "\n" : "\n\n";
  const below = area.value.startsWith("\n", end) ? "\n" : "\n\n";
  const from = above.length + head.length;
  const text = above + head + middle + tail + below;
  if (tail === "") replace(area, start, end, text);
  else replace(area, start, end, text, from, from + middle.length);
}

const listItem = /^([-*+]|\d+[.)]) /;
const heading = (marker: string): Command => prefix(() => marker, new RegExp(`^${marker}`), /^#{1,6} /);

export const commands: Record<string, Command> = {
  bold: wrap("**"),
  italic: wrap("*"),
  strike: wrap("~~"),
  code: wrap("`"),
  link(area) {
    const [start, end, text] = selected(area);
    if (text === "" || /^https?:\/\/\S+$/.test(text)) replace(area, start, end, `[](${text || "https://"})`, 1);
    else replace(area, start, end, `[${text}](https://)`, text.length + "[](".length, text.length + "[](https://".length);
  },
  h1: heading("# "),
  h2: heading("## "),
  h3: heading("### "),
  "bullet-list": prefix(() => "- ", /^[-*+] /, listItem),
  "numbered-list": prefix((i) => `${i + 1}. `, /^\d+[.)] /, listItem),
  quote: prefix(() => "> ", /^> ?/),
  "code-block": (area) => insertBlock(area, area.selectionStart, area.selectionEnd, "```\n", area.value.slice(area.selectionStart, area.selectionEnd), "\n```"),
  rule: (area) => insertBlock(area, area.selectionEnd, area.selectionEnd, "---", "", ""),
  table: (area) => insertBlock(area, area.selectionEnd, area.selectionEnd, "| ", "A", " | B |\n| --- | --- |\n|  |  |"),
  undo: () => document.execCommand("undo"),
  redo: () => document.execCommand("redo"),
};

/** Starts the next item of a list, or ends the list after an empty item. It reports whether the caret was in one. */
export function continueList(area: HTMLTextAreaElement): boolean {
  const { value, selectionStart: caret, selectionEnd } = area;
  const start = value.slice(0, caret).lastIndexOf("\n") + 1;
  const item = /^(\s*)(?:([-*+])|(\d+)([.)])) /.exec(value.slice(start, caret));
  if (!item || caret !== selectionEnd) return false;
  const [marker, indent, bullet, number, stop] = item;
  if (start + marker.length === (value + "\n").indexOf("\n", caret)) replace(area, start, caret, "\n");
  else replace(area, caret, caret, `\n${indent}${bullet ?? `${Number(number) + 1}${stop}`} `);
  return true;
}
