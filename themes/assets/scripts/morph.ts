// htmx's morphing, without the scrolling and focusing that its swaps add.
import htmx from "htmx.org";

type Morph = (target: Element, content: DocumentFragment, inner: boolean) => void;
type Keeper = (old: Element, fresh: Element) => boolean;

let morphWithHtmx: Morph;
const keepers: Keeper[] = [];
let unasked = false;

/** The attributes that say what the user or a script has done to an element. */
const usersAttributes = ["open", "data-changed"];

htmx.registerExtension("tungsten", {
  init: (api: { morph: Morph }) => (morphWithHtmx = api.morph),
  htmx_before_morph_node: (old: Element, { newNode }: { newNode: Element }) =>
    !keepers.some((keeps) => keeps(old, newNode)) && !(unasked && isInUse(old)),
  htmx_before_morph_attr: (_: Element, { attrName, newValue }: { attrName: string; newValue: string | null }) =>
    !(unasked && newValue === null && usersAttributes.includes(attrName)),
});

const isInUse = (element: Element): boolean => element.matches(":popover-open, select:focus");

/** Lets keeps spare an element of the page, and all that is in it, from any morph. */
export function keepFromMorphs(keeps: Keeper): void {
  keepers.push(keeps);
}

/**
 * Makes target's children like content. A morph that the user did not ask for
 * also leaves open menus alone.
 */
export function morph(target: Element, content: DocumentFragment, asked: boolean): void {
  unasked = !asked;
  try {
    morphWithHtmx(target, content, true);
  } finally {
    unasked = false;
  }
  htmx.process(target);
}
