// <tg-upload> sends each file as soon as it is chosen or dropped, and lists it with
// the text that the server gives for it. Its form then posts only texts.
import Sortable from "sortablejs";
import { closest, parseHTML } from "../content";
import { keepFromMorphs } from "../morph";
import { drawPreview } from "../upload/preview";
import { Transfer, transfers } from "../upload/transfer";

const valueOf = (row: Element): string => row.querySelector("input")?.value ?? "";
const nameOf = (row: Element): string => row.querySelector(".tg-file-name")?.textContent ?? "";
const fill = (message = "", parts: Record<string, string | number>): string =>
  message.replace(/\{(\w+)\}/g, (whole, name: string) => String(parts[name] ?? whole));

const steps: Record<string, number> = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 };

export class Upload extends HTMLElement {
  #sortable: Sortable | undefined;
  /** Every row that has been here, by its text, for a component to bring back. */
  readonly #rows = new Map<string, Element>();

  constructor() {
    super();
    this.addEventListener("input", (event) => event.target !== this && event.stopPropagation());
    this.addEventListener("change", (event) => {
      if (event.target === this) return;
      event.stopPropagation();
      this.#takeChosen();
    });
    this.addEventListener("click", (event) => this.#remove(closest(event, ".tg-file-remove")?.closest("li")));
    this.addEventListener("keydown", (event) => this.#step(event));
    for (const type of ["dragover", "dragleave", "drop"] as const) this.addEventListener(type, (event) => this.#drag(event));
  }

  get #list(): HTMLElement {
    return this.querySelector("ul") as HTMLElement;
  }

  get #input(): HTMLInputElement | null {
    return this.querySelector("input[type=file]");
  }

  get #stored(): Element[] {
    return [...this.#list.children].filter((row) => row.ariaBusy !== "true");
  }

  get texts(): string[] {
    return this.#stored.map(valueOf);
  }

  /** Lists the files that a component says it holds. */
  set texts(texts: string[]) {
    const rows = texts.flatMap((text) => this.#rows.get(text) ?? []);
    const stored = this.#stored;
    if (rows.length === stored.length && rows.every((row, i) => row === stored[i])) return;
    for (const row of stored) row.remove();
    this.#list.prepend(...rows);
  }

  connectedCallback(): void {
    this.#input?.removeAttribute("name");
    for (const row of this.#stored) this.#rows.set(valueOf(row), row);
    // A form may draw the control anew while a file is on its way.
    for (const transfer of transfers) {
      if (!transfer.row.isConnected && transfer.control === this.#identity) this.#list.append(transfer.row);
    }
    if (this.#input?.multiple) {
      this.#sortable ??= new Sortable(this.#list, {
        handle: ".tg-file-handle, .tg-file-preview",
        animation: matchMedia("(prefers-reduced-motion)").matches ? 0 : 150,
        forceFallback: true,
        fallbackTolerance: 3,
        onUpdate: ({ item }) => this.#moved(item),
      });
    }
    this.#takeChosen();
  }

  disconnectedCallback(): void {
    this.#sortable?.destroy();
    this.#sortable = undefined;
  }

  get #identity(): string {
    return `${location.pathname} ${this.id}`;
  }

  /** Takes what is new in a component's drawing of the control, and leaves the list to `texts`. */
  learn(fresh: Element): void {
    for (const row of fresh.querySelectorAll(":scope > ul > li")) if (!this.#rows.has(valueOf(row))) this.#rows.set(valueOf(row), row.cloneNode(true) as Element);
    for (const name of ["aria-invalid", "aria-describedby"]) {
      const value = fresh.querySelector("input[type=file]")?.getAttribute(name);
      if (value) this.#input?.setAttribute(name, value);
      else this.#input?.removeAttribute(name);
    }
  }

  /** Resolves once no file is on its way, with whether all of them have arrived. */
  async settled(): Promise<boolean> {
    let whole = true;
    for (let running; (running = [...transfers].find(({ row }) => this.contains(row))); ) whole = (await running.done) && whole;
    return whole;
  }

  /** Tells the user that their form is waiting, or no longer is. */
  showWaiting(waiting: boolean): void {
    this.querySelector(".tg-upload-status")?.classList.toggle("tg-unseen", !waiting);
    this.#say(waiting ? this.dataset.waiting : "", {});
  }

  #say(message: string | undefined, parts: Record<string, string | number>): void {
    this.querySelector(".tg-upload-status")?.replaceChildren(fill(message, parts));
  }

  #complain(message: string | undefined, name?: string): void {
    const line = document.createElement("p");
    line.className = "tg-error";
    line.textContent = name === undefined ? (message ?? "") : fill(message, { name });
    this.querySelector(".tg-upload-problems")?.append(line);
  }

  #changed(): void {
    for (const type of ["input", "change"]) this.dispatchEvent(new Event(type, { bubbles: true }));
  }

  #drag(event: DragEvent): void {
    if (!this.#input || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    this.toggleAttribute("data-over", event.type === "dragover");
    if (event.type === "drop") this.#add([...event.dataTransfer.files]);
  }

  #takeChosen(): void {
    const input = this.#input;
    if (!input?.files?.length) return;
    const files = [...input.files];
    input.value = "";
    this.#add(files);
  }

  #add(files: File[]): void {
    this.querySelector(".tg-upload-problems")?.replaceChildren();
    const single = !this.#input?.multiple;
    let room = single ? 1 : (Number(this.dataset.maxFiles) || Infinity) - this.#list.children.length;
    for (const file of files) {
      if (file.size > Number(this.dataset.maxBytes)) this.#complain(this.dataset.tooLarge, file.name);
      else if (room-- <= 0) this.#complain(this.dataset.tooMany, file.name);
      else this.#send(file, single);
    }
  }

  #send(file: File, single: boolean): void {
    if (single) for (const transfer of transfers) if (this.contains(transfer.row)) transfer.cancel();
    const row = document.importNode(this.querySelector("template")?.content.firstElementChild as HTMLElement, true);
    row.querySelector(".tg-file-name")?.replaceChildren(file.name);
    for (const part of row.querySelectorAll<HTMLElement>("[aria-label]")) part.ariaLabel = part.title = fill(part.ariaLabel ?? "", { name: file.name });
    this.#list.append(row);
    // The row's empty text makes the form count as changed, so it asks before it is left.
    this.dispatchEvent(new Event("input", { bubbles: true }));
    void drawPreview(file, row.querySelector(".tg-file-preview"));

    const body = new FormData();
    const token = this.#input?.form?.querySelector<HTMLInputElement>("[name=_csrf]")?.value;
    body.append("_csrf", token ?? this.closest<HTMLElement>("[data-tg-csrf]")?.dataset.tgCsrf ?? "");
    body.append("_upload.file", this.querySelector<HTMLInputElement>("[data-rules]")?.value ?? "");
    body.append("file", file);
    new Transfer(this.#identity, row, this.dataset.address ?? "", body, (answer) => {
      const owner = row.closest<Upload>("tg-upload");
      if (!owner) return;
      if ("html" in answer) owner.#arrive(row, parseHTML(answer.html).querySelector("li") as HTMLElement, single);
      else if (answer.refusal) owner.#complain(answer.refusal);
      else owner.#complain(owner.dataset.failed, file.name);
    });
  }

  #arrive(pending: HTMLElement, row: HTMLElement, single: boolean): void {
    row.querySelector("input")?.setAttribute("name", this.dataset.name ?? "");
    const hadFocus = pending.contains(document.activeElement);
    if (single) for (const old of this.#stored) old.remove();
    pending.replaceWith(row);
    if (hadFocus) row.querySelector<HTMLElement>(".tg-file-remove")?.focus();
    this.#rows.set(valueOf(row), row);
    this.#say(this.dataset.added, { name: nameOf(row) });
    this.#changed();
  }

  #remove(row: Element | null | undefined): void {
    if (!row) return;
    ((row.nextElementSibling ?? row.previousElementSibling)?.querySelector<HTMLElement>(".tg-file-remove") ?? this.#input)?.focus();
    this.#say(this.dataset.removed, { name: nameOf(row) });
    const running = [...transfers].find((transfer) => transfer.row === row);
    if (running) return running.cancel();
    row.remove();
    this.#changed();
  }

  #step(event: KeyboardEvent): void {
    const row = closest(event, ".tg-file-handle")?.closest("li");
    const step = (steps[event.key] ?? 0) * (this.matches(":dir(rtl)") && /Left|Right/.test(event.key) ? -1 : 1);
    if (!row || !step) return;
    event.preventDefault();
    // The neighbour moves, since a moved element would lose the focus.
    const neighbour = step < 0 ? row.previousElementSibling : row.nextElementSibling;
    if (!neighbour) return;
    row.insertAdjacentElement(step < 0 ? "afterend" : "beforebegin", neighbour);
    this.#moved(row);
  }

  #moved(row: Element): void {
    const rows = [...this.#list.children];
    this.#say(this.dataset.moved, { name: nameOf(row), place: rows.indexOf(row) + 1, total: rows.length });
    this.#changed();
  }
}

keepFromMorphs((old, fresh) => {
  if (!(old instanceof Upload) || old.id !== fresh.id || !old.hasAttribute("data-tg-bind")) return false;
  old.learn(fresh);
  return true;
});

const busyIn = (form: Element): Upload[] => [...form.querySelectorAll<Upload>("tg-upload:has([aria-busy=true])")];
/** The buttons of a repeater that neither check nor copy what has been entered. */
const needsNoFiles = /^(add|remove|up|down):/;
const waiting = new WeakMap<Element, HTMLElement | null>();

// A form that is sent during an upload waits for it, and stays if it fails. The window
// hears of it before any other listener.
window.addEventListener(
  "submit",
  async (event) => {
    const form = closest<HTMLFormElement>(event, "form");
    if (!form || busyIn(form).length === 0 || needsNoFiles.test(event.submitter?.getAttribute("value") ?? "")) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    const first = !waiting.has(form);
    waiting.set(form, event.submitter);
    if (!first) return;
    let whole = true;
    form.toggleAttribute("data-uploading", true);
    for (let busy; (busy = busyIn(form)).length > 0; ) {
      for (const upload of busy) upload.showWaiting(true);
      whole = !(await Promise.all(busy.map((upload) => upload.settled()))).includes(false) && whole;
      for (const upload of busy) upload.showWaiting(false);
    }
    form.toggleAttribute("data-uploading", false);
    const submitter = waiting.get(form);
    waiting.delete(form);
    if (whole && form.isConnected) form.requestSubmit(submitter?.isConnected ? submitter : null);
  },
  { capture: true },
);

customElements.define("tg-upload", Upload);
