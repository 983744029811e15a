// An open palette: a combobox whose list fills as the groups answer. Late groups join
// at the end, so nothing moves under the user's choice.
import { closest, fromTemplate, parseHTML } from "../content";
import { visit } from "../navigation";
import { Refusal } from "../refusal";
import { results, type Line } from "./results";

const typingPause = 120;
const choosable = "a[role=option]";

export class Palette {
  readonly #input: HTMLInputElement;
  readonly #list: HTMLElement;
  readonly #state: HTMLElement;
  readonly #status: HTMLElement;
  readonly #skeleton: Node[];
  #search = new AbortController();
  #timer: number | undefined;
  #active: HTMLAnchorElement | undefined;
  /** Whether the list is still that of an earlier text. */
  #stale = true;
  /** Whether Enter was pressed before there was anything to open. */
  #eager = false;

  constructor(readonly dialog: HTMLDialogElement) {
    const part = <E extends HTMLElement>(selector: string): E => dialog.querySelector(selector) as E;
    this.#input = part("input");
    this.#list = part("[role=listbox]");
    this.#state = part(".tg-palette-state");
    this.#status = part("[role=status]");
    this.#skeleton = [...this.#state.childNodes];
    this.#input.addEventListener("input", () => this.#searchIn(typingPause));
    this.#input.addEventListener("keydown", (event) => this.#key(event));
    this.#list.addEventListener("pointermove", (event) => this.#point(event));
    this.#list.addEventListener("mousedown", (event) => event.preventDefault()); // The field keeps the focus.
    dialog.addEventListener("click", (event) => this.#click(event));
    dialog.addEventListener("close", () => this.close());
    dialog.showModal();
    this.#searchIn(0);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#search.abort();
    this.dialog.close();
    this.dialog.remove();
  }

  /** Ends the search under way at once, so that none of its lines can follow. */
  #searchIn(delay: number): void {
    clearTimeout(this.#timer);
    this.#search.abort();
    const { signal } = (this.#search = new AbortController());
    this.#stale = true;
    this.#eager = false;
    this.#activate(undefined);
    this.#list.ariaBusy = "true";
    this.dialog.toggleAttribute("data-searching", true);
    this.#status.textContent = this.dialog.dataset.loading ?? "";
    this.#timer = window.setTimeout(() => this.#run(signal), delay);
  }

  async #run(signal: AbortSignal): Promise<void> {
    try {
      for await (const line of results(this.dialog.dataset.address ?? "", this.#input.value, signal)) if (!signal.aborted) this.#show(line);
    } catch (cause) {
      if (!signal.aborted) this.#fail(cause);
    }
  }

  #show({ groups, empty, status, last }: Line): void {
    const first = this.#stale;
    if (first) this.#clear();
    this.#list.append(parseHTML(groups));
    this.#options().forEach((option, at) => (option.id = `tg-result-${at}`));
    this.#settle(empty ? [parseHTML(empty)] : this.#list.hasChildNodes() ? [] : this.#skeleton, status, last);
    if (!this.#active) this.#activate(this.#options()[0]);
    if (this.#eager && this.#active && (first || last)) this.#open(this.#active);
  }

  #fail(cause: unknown): void {
    const notice = fromTemplate("tg-palette-failed");
    if (cause instanceof Refusal) notice.querySelector("p")?.replaceChildren(cause.message);
    const title = notice.querySelector("h2")?.textContent ?? "";
    this.#clear();
    this.#settle([notice], title, true);
  }

  #clear(): void {
    this.#stale = false;
    this.#activate(undefined);
    this.#list.replaceChildren();
    this.#list.scrollTop = 0;
    this.#list.ariaBusy = null;
  }

  #settle(state: Node[], status: string, done: boolean): void {
    this.#list.hidden = !this.#list.hasChildNodes();
    this.#input.ariaExpanded = String(!this.#list.hidden);
    this.#state.replaceChildren(...state);
    this.#status.textContent = status;
    this.dialog.toggleAttribute("data-searching", !done);
  }

  #options(): HTMLAnchorElement[] {
    return this.#stale ? [] : [...this.#list.querySelectorAll<HTMLAnchorElement>(choosable)];
  }

  #activate(option: HTMLAnchorElement | undefined): void {
    this.#active?.removeAttribute("aria-selected");
    this.#active = option;
    option?.setAttribute("aria-selected", "true");
    if (option) this.#input.setAttribute("aria-activedescendant", option.id);
    else this.#input.removeAttribute("aria-activedescendant");
  }

  #key(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const options = this.#options();
    const at = this.#active ? options.indexOf(this.#active) : 0;
    const startsGroup = (option: Element): boolean => option.parentElement?.querySelector(choosable) === option;
    switch (event.key) {
      case "ArrowDown":
        this.#move(options[(at + 1) % options.length]);
        break;
      case "ArrowUp":
        this.#move(options.at(at - 1));
        break;
      case "PageDown":
        this.#move(options.slice(at + 1).find(startsGroup) ?? options.at(-1));
        break;
      case "PageUp":
        this.#move(options.slice(0, at).findLast(startsGroup) ?? options[0]);
        break;
      case "Enter":
        this.#enter(event.ctrlKey || event.metaKey);
        break;
      default:
        return;
    }
    event.preventDefault();
  }

  #move(option: HTMLAnchorElement | undefined): void {
    this.#eager = false;
    this.#activate(option);
    option?.scrollIntoView({ block: "nearest" });
  }

  #enter(inNewTab: boolean): void {
    if (this.#active && inNewTab) open(this.#active.href, "_blank", "noopener");
    else if (this.#active) this.#open(this.#active);
    else if (this.#state.querySelector("[data-retry]") && !this.#stale) this.#searchIn(0);
    else this.#eager = !inNewTab;
  }

  #point(event: PointerEvent): void {
    const option = closest<HTMLAnchorElement>(event, choosable);
    if (option && !this.#stale) this.#activate(option);
  }

  #click(event: MouseEvent): void {
    const option = closest<HTMLAnchorElement>(event, choosable);
    if (option && !event.ctrlKey && !event.metaKey && !event.shiftKey) {
      event.preventDefault();
      this.#open(option);
    } else if (closest(event, "[data-retry]")) {
      this.#input.focus();
      this.#searchIn(0);
    } else if (event.target === this.dialog || closest(event, "[data-dismiss-palette]")) {
      this.close();
    }
  }

  #open({ href }: HTMLAnchorElement): void {
    this.close();
    visit(href);
  }
}
