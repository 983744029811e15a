// What rich text can hold: all that the server's sanitizer allows (internal/prose),
// whichever tools an editor shows, so that an edit loses none of it.
import { type AnyExtension, type Attributes, type NodeViewRenderer } from "@tiptap/core";
import { Code } from "@tiptap/extension-code";
import { CodeBlock } from "@tiptap/extension-code-block";
import { Highlight } from "@tiptap/extension-highlight";
import { Image } from "@tiptap/extension-image";
import { Link } from "@tiptap/extension-link";
import { ListItem } from "@tiptap/extension-list";
import { Subscript } from "@tiptap/extension-subscript";
import { Superscript } from "@tiptap/extension-superscript";
import { Table, TableCell, TableHeader, TableRow } from "@tiptap/extension-table";
import { StarterKit } from "@tiptap/starter-kit";

/** Reports whether the sanitizer keeps a link or an image with this address. */
export function isAllowedAddress(address: string): boolean {
  return URL.canParse(address, location.href) && ["http:", "https:", "mailto:", "tel:"].includes(new URL(address, location.href).protocol);
}

const link = Link.extend({ inclusive: false }).configure({
  openOnClick: false,
  defaultProtocol: "https",
  HTMLAttributes: { target: null, rel: null },
  isAllowedUri: (address) => isAllowedAddress(address),
});

/** The panel loads nothing from another host, so such an image shows as its description. */
const drawImage: NodeViewRenderer = ({ node: { attrs } }) => {
  const dom = document.createElement("img");
  const own = new URL(attrs.src, location.href).origin === location.origin;
  dom.alt = attrs.alt || (own ? "" : attrs.src);
  for (const name of own ? ["src", "title", "width", "height"] : []) {
    if (attrs[name]) dom.setAttribute(name, attrs[name]);
  }
  return { dom };
};

const image = Image.extend({
  parseHTML: () => [{ tag: "img[src]", getAttrs: (element) => isAllowedAddress(element.getAttribute("src") ?? "") && null }],
  addNodeView: () => drawImage,
}).configure({ inline: true });

/** A cell is aligned by an attribute and has no width, since styles are not kept. */
const cellAttributes = (): Attributes => ({
  colspan: { default: 1 },
  rowspan: { default: 1 },
  colwidth: { default: null, rendered: false },
  align: { default: null },
});

const table = Table.extend({
  renderHTML: () => ["table", ["tbody", 0]],
  addKeyboardShortcuts() {
    // In the last cell Tab leaves the editor. A new row there would trap the keyboard.
    return { ...this.parent?.(), Tab: () => this.editor.commands.goToNextCell() };
  },
}).configure({ View: null });

export const schema: AnyExtension[] = [
  StarterKit.configure({ code: false, codeBlock: false, link: false, listItem: false, trailingNode: false }),
  Code.extend({ excludes: "code" }),
  CodeBlock.extend({ marks: "link bold italic underline strike highlight subscript superscript" }),
  ListItem.extend({ content: "block+" }),
  link,
  image,
  Highlight,
  Subscript,
  Superscript,
  table,
  TableRow,
  TableHeader.extend({ addAttributes: cellAttributes }),
  TableCell.extend({ addAttributes: cellAttributes }),
];
