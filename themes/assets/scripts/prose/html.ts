// Reads and writes an editor's HTML within the Content-Security-Policy, which
// refuses a style or a handler in markup even where that is never shown.
import { DOMParser as SchemaParser, DOMSerializer, type Node, type ParseOptions, type Schema, type Slice } from "@tiptap/pm/model";

const attribute = /([^\s=]+)(\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]*))?/g;
const startTag = /<[a-z](?:"[^"]*"|'[^']*'|[^"'>])*>/gi;

/** Drops style sheets, and puts "data-" before each style attribute and event handler. */
export function hideStyles(html: string): string {
  return html
    .replace(/<style\b[^]*?<\/style\s*>|<base\b[^>]*>/gi, "")
    .replace(startTag, (tag) => tag.replace(attribute, (whole, name: string) => (/^(style$|on)/i.test(name) ? `data-${whole}` : whole)));
}

/** Word processors mark bold and italic text by styles. Set by a script, those are allowed. */
function restoreStyles(root: globalThis.Node): void {
  if (!(root instanceof Element)) return;
  for (const element of root.querySelectorAll<HTMLElement>("[data-style]")) {
    if (element.style) element.style.cssText = element.dataset.style ?? "";
  }
}

/** Parses pasted HTML that has been through hideStyles. */
export class PasteParser extends SchemaParser {
  constructor(schema: Schema) {
    super(schema, SchemaParser.fromSchema(schema).rules);
  }

  override parseSlice(dom: globalThis.Node, options?: ParseOptions): Slice {
    restoreStyles(dom);
    return super.parseSlice(dom, options);
  }
}

/** Nothing in this document runs or loads. */
const inert = document.implementation.createHTMLDocument();

export function readHTML(schema: Schema, html: string): Node {
  const root = inert.createElement("div");
  root.innerHTML = hideStyles(html);
  restoreStyles(root);
  return SchemaParser.fromSchema(schema).parse(root);
}

/** Returns a document's HTML without empty paragraphs at its end, so "" for an empty one. */
export function writeHTML(doc: Node): string {
  const root = inert.createElement("div");
  DOMSerializer.fromSchema(doc.type.schema).serializeFragment(doc.content, { document: inert }, root);
  while (root.lastElementChild?.matches("p:empty")) root.lastElementChild.remove();
  return root.textContent?.trim() || root.querySelector("img, hr, table") ? root.innerHTML : "";
}
