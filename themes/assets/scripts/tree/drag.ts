// Drags a node by its handle, with a mouse, a pen or a finger. Nothing moves until the server agrees.
import { closest } from "../content";
import { isOrdered, move, takes, treeOf, turn, type Place } from "./nodes";
import { item, rowOf } from "./walk";

const threshold = 4;
const hoverToOpen = 600;
/** How near the screen's edge the page starts to scroll. */
const edge = 96;

class Drag {
  #x: number;
  #y: number;
  #label: HTMLElement | undefined;
  #drop: { target: HTMLElement; place: Place; since: number } | undefined;
  readonly #listening = new AbortController();

  constructor(
    readonly node: HTMLElement,
    readonly start: PointerEvent,
  ) {
    [this.#x, this.#y] = [start.clientX, start.clientY];
    const options = { signal: this.#listening.signal };
    addEventListener("pointermove", (event) => this.#follow(event), options);
    addEventListener("pointerup", () => this.#end(true), options);
    addEventListener("pointercancel", () => this.#end(false), options);
    addEventListener("keydown", (event) => event.key === "Escape" && (event.preventDefault(), this.#end(false)), { ...options, capture: true });
  }

  #follow({ clientX, clientY }: PointerEvent): void {
    [this.#x, this.#y] = [clientX, clientY];
    if (this.#label) return this.#aim();
    if (Math.hypot(clientX - this.start.clientX, clientY - this.start.clientY) < threshold) return;
    this.#label = document.body.appendChild(document.createElement("div"));
    this.#label.className = "tg-tree-dragged";
    this.#label.textContent = rowOf(this.node)?.querySelector(".tg-row-link")?.textContent ?? "";
    this.#frame();
  }

  /** Runs on each frame, since the page scrolls and nodes open while the pointer rests. */
  #frame(): void {
    if (this.#listening.signal.aborted) return;
    this.#scroll();
    this.#aim();
    if (this.#drop?.place === "inside" && performance.now() - this.#drop.since > hoverToOpen) turn(this.#drop.target, true);
    requestAnimationFrame(() => this.#frame());
  }

  /** Scrolls the box that holds the tree, such as a modal, or else the page. */
  #scroll(): void {
    let box = this.node.parentElement;
    while (box && !(box.scrollHeight > box.clientHeight + 1 && /auto|scroll/.test(getComputedStyle(box).overflowY))) box = box.parentElement;
    const { top, bottom } = box?.getBoundingClientRect() ?? { top: edge / 2, bottom: innerHeight };
    const by = (Math.min(this.#y - top - edge / 2, 0) + Math.max(this.#y - Math.min(bottom, innerHeight) + edge / 2, 0)) / 4;
    (box ?? window).scrollBy({ top: by, behavior: "instant" });
  }

  #aim(): void {
    this.#label?.style.setProperty("translate", `${this.#x + 12}px ${this.#y + 12}px`);
    this.node.toggleAttribute("data-lifted", true);
    const under = document.elementFromPoint(this.#x, this.#y);
    const [tree, origin] = [under && treeOf(under), treeOf(this.node)];
    // The room below the last row leads to the end of the top level.
    const target = under?.closest(".tg-node")?.parentElement ?? (under?.matches(".tg-tree-body, .tg-empty, .tg-empty *") ? tree : null);
    const open = target && tree && origin && takes(tree, origin) && (target === tree || target.dataset.key) && !this.node.contains(target);
    const place = open ? (target === tree ? "inside" : this.#placeAt(target)) : undefined;
    if (target !== this.#drop?.target || place !== this.#drop?.place) {
      this.#drop?.target.removeAttribute("data-drop");
      this.#drop = target && place ? { target, place, since: performance.now() } : undefined;
    }
    this.#drop?.target.setAttribute("data-drop", this.#drop.place);
  }

  #placeAt(target: HTMLElement): Place {
    const box = (rowOf(target) ?? target).getBoundingClientRect();
    const share = (this.#y - box.top) / box.height;
    // Where siblings have no order, the edges of a row lead only to another level.
    if (!isOrdered(target) && target.parentElement === this.node.parentElement) return "inside";
    if (share < 0.28) return "before";
    // Below an open node lie its children, so a line there would say the wrong thing.
    return share > 0.72 && target.ariaExpanded !== "true" ? "after" : "inside";
  }

  #end(dropped: boolean): void {
    this.#listening.abort();
    this.#label?.remove();
    this.node.removeAttribute("data-lifted");
    this.#drop?.target.removeAttribute("data-drop");
    if (dropped && this.#drop) void move(this.node, this.#drop.target, this.#drop.place);
  }
}

document.addEventListener("pointerdown", (event) => {
  const node = closest(event, "tg-tree .tg-handle")?.closest<HTMLElement>(item);
  if (!node || event.button !== 0 || !event.isPrimary) return;
  event.preventDefault();
  new Drag(node, event);
});
