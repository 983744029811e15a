// <tg-tree-select> chooses nodes in a dialog, and keeps them in the <select> inside it. The server
// works out each tick, since a branch may hold nodes that are not here.
import { closest, parseHTML } from "../content";
import { ask } from "../form/ask";
import { build } from "../inputs/build";
import { announce } from "../inputs/control";
import { Opener } from "../inputs/popover";
import { keepFromMorphs, morph } from "../morph";
import { item, meaning, shown, walk } from "../tree/walk";

const typingPause = 200;

class TreeSelect extends Opener {
  #picker: HTMLElement | undefined;
  /** What the server last said is ticked and open. */
  #state = "";
  /** Questions go in turn, since each starts from the state that the last has left. */
  #asking: Promise<void> = Promise.resolve();
  #waiting = 0;
  #typing: number | undefined;

  constructor() {
    super();
    this.addEventListener("keydown", (event) => {
      if (event.key !== "ArrowDown" || event.target !== this.#opener) return;
      event.preventDefault();
      this.open();
    });
  }

  get #opener(): HTMLElement | null {
    return this.querySelector(":scope > button");
  }

  get #select(): HTMLSelectElement | null {
    return this.querySelector(":scope > select");
  }

  protected dialog(): HTMLElement {
    const picker = this.querySelector("template")?.content.firstElementChild?.cloneNode(true) as HTMLElement;
    picker.style.setProperty("--tg-anchor-width", `${this.offsetWidth}px`);
    picker.addEventListener("click", (event) => this.#click(event));
    picker.addEventListener("keydown", (event) => this.#press(event));
    picker.addEventListener("focusin", () => this.#rove());
    picker.addEventListener("input", () => {
      clearTimeout(this.#typing);
      this.#typing = window.setTimeout(() => this.#do("search"), typingPause);
    });
    this.#picker = picker;
    this.#state = String(new URLSearchParams([...(this.#select?.selectedOptions ?? [])].map(({ value }) => ["value", value])));
    this.#do("start");
    return picker;
  }

  protected takeFocus(picker: HTMLElement): void {
    Object.assign(picker, { id: `${this.id}-dialog`, ariaLabel: picker.dataset.label });
    this.#opener?.setAttribute("aria-controls", picker.id);
    // A phone's keyboard would cover the tree.
    (matchMedia("(pointer: coarse)").matches ? picker : picker.querySelector("input"))?.focus({ preventScroll: true });
  }

  #do(what: string, node = ""): void {
    const picker = this.#picker;
    if (!picker) return;
    this.#waiting++;
    picker.ariaBusy = "true";
    this.#asking = this.#asking.then(async () => {
      // What was asked before Cancel must not reach the next dialog.
      if (picker === this.#picker && picker.isConnected) await this.#exchange(picker, what, node);
      if (--this.#waiting === 0) picker.ariaBusy = null;
    });
  }

  async #exchange(picker: HTMLElement, what: string, node: string): Promise<void> {
    const question = `${this.#state}&${new URLSearchParams({ do: what, node, search: picker.querySelector("input")?.value ?? "" })}`;
    const { source = "" } = this.dataset;
    const headers = { "Tungsten-Refresh": "-" };
    const sent = source === "form" ? ask(this, question) : fetch(`${source}&${new URLSearchParams({ search: question })}`, { headers });
    const html = await sent.then((response) => (response.ok ? response.text() : "")).catch(() => "");
    const [answer, nodes] = [parseHTML(html), picker.querySelector(".tg-tree-picker-nodes")];
    const { state, values } = (answer.firstElementChild as HTMLElement | null)?.dataset ?? {};
    if (picker !== this.#picker || !picker.isConnected || !nodes) return;
    picker.querySelector(":scope > [role=alert]")?.remove();
    if (values !== undefined) return this.#conclude(new URLSearchParams(values).getAll("value"), answer.firstElementChild);
    if (state === undefined) return nodes.after(build("p", { role: "alert", class: "tg-select-note" }, picker.dataset.failed ?? ""));
    this.#state = state;
    const focused = nodes.querySelector(":focus");
    const place = focused ? shown(nodes).indexOf(focused as HTMLElement) : -1;
    morph(nodes, answer, true);
    if (focused && !focused.isConnected) shown(nodes)[place]?.focus();
    this.#rove();
    if (what === "start") nodes.querySelector('[aria-selected="true"], [aria-checked="true"]')?.scrollIntoView({ block: "nearest" });
  }

  #conclude(values: string[], face: Element | null): void {
    const select = this.#select;
    if (!select) return;
    const before = [...select.selectedOptions].map(({ value }) => value).filter(Boolean);
    select.replaceChildren(...(select.multiple || values.length > 0 ? values : [""]).map((value) => new Option(value, value, true, true)));
    this.#opener?.replaceChildren(...(face?.childNodes ?? []));
    this.close(this.#opener);
    if (String(before.sort()) !== String(values.toSorted())) announce(select);
  }

  /** The tree is one stop for the Tab key. */
  #rove(): void {
    const nodes = this.#picker ? shown(this.#picker) : [];
    const stop = nodes.find((node) => node === document.activeElement) ?? this.#entry();
    for (const node of nodes) node.tabIndex = node === stop ? 0 : -1;
  }

  /** The first match, or else the first node that is chosen. */
  #entry(): HTMLElement | undefined {
    const nodes = this.#picker ? shown(this.#picker) : [];
    const where = (selector: string): HTMLElement | undefined => nodes.find((node) => node.matches(selector));
    return where(":has(> .tg-node mark)") ?? where('[aria-selected="true"], [aria-checked="true"]') ?? nodes[0];
  }

  #turn(node: HTMLElement, open: boolean): void {
    if (node.ariaExpanded === String(!open)) this.#do(open ? "open" : "close", node.dataset.key);
  }

  #tick(node: HTMLElement): void {
    if (node.dataset.more !== undefined) this.#do("more", node.dataset.more);
    else if (node.hasAttribute("data-barred")) this.#turn(node, node.ariaExpanded !== "true");
    else this.#do("tick", node.dataset.key);
  }

  /** Enter and a double click end the choice of one node. */
  #confirm(node: HTMLElement): void {
    if (this.#select?.multiple) return this.#do("select");
    this.#tick(node);
    if (node.dataset.key && !node.hasAttribute("data-barred")) this.#do("select");
  }

  #click(event: MouseEvent): void {
    const [what, node] = [closest(event, "[data-do]")?.dataset.do, closest(event, ".tg-node")?.parentElement];
    if (what === "cancel") this.close(this.#opener);
    else if (what) this.#do(what);
    else if (node?.ariaExpanded && closest(event, ".tg-turn")) this.#turn(node, node.ariaExpanded !== "true");
    else if (node && event.detail === 2 && !this.#select?.multiple && !node.hasAttribute("data-barred")) this.#confirm(node);
    else if (node) this.#tick(node);
  }

  #press(event: KeyboardEvent): void {
    const node = closest(event, item);
    if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
    if (closest(event, "input") && (event.key === "Enter" || event.key === "ArrowDown")) {
      clearTimeout(this.#typing);
      this.#do("search");
      void this.#asking.then(() => this.#entry()?.focus());
    } else if (node && event.key === "Enter") {
      this.#confirm(node);
    } else if (node && event.key === " ") {
      this.#tick(node);
    } else {
      const next = node ? walk(node, meaning(event, node), (own, open) => this.#turn(own, open)) : undefined;
      if (next === undefined) return;
      next?.focus();
    }
    event.preventDefault();
    event.stopPropagation();
  }
}

keepFromMorphs((old) => old.matches("tg-tree-select:has(> :popover-open)"));

customElements.define("tg-tree-select", TreeSelect);
