// One component in the page. It has one request under way at a time, each with
// the state that the last returned, so no reply can overtake another.
import { contentChanged, parseHTML } from "../content";
import type { Upload } from "../elements/upload";
import { noteRows } from "../live/rows";
import { statusOf } from "../live/trouble";
import { morph } from "../morph";
import { visit } from "../navigation";
import { forgetPrefetched } from "../prefetch";
import { showRefusal, showToasts, showUnreachable } from "../toasts";
import { applyConditions } from "./conditions";
import { showInputs } from "./controls";
import { runEffects } from "./effects";
import { attribute, toTexts, type Binding, type Briefing, type Call, type Emitted } from "./protocol";
import { childIds, components, ownerOf } from "./registry";
import { Teleports } from "./teleports";

interface Job {
  /** Whether the user asked for it. Only then does it carry what they have typed. */
  asked: boolean;
  call?: Call;
  event?: Emitted;
  props?: string;
}

/** The attributes that each reply renews. The others come from the first drawing. */
const renewed = ["data-tg-state", "data-tg-briefing", "data-tg-digest", "data-tg-watch", "data-tg-cost"];

export class Component {
  briefing: Briefing;
  /** What the user has entered and the server has not been sent. */
  readonly edited = new Map<string, string[]>();
  /** What is on its way to the server. */
  sending = new Map<string, string[]>();
  readonly toggled = new Set<string>();
  /** The request under way, and then those that wait. */
  readonly jobs: (Job & { done: Promise<number> })[] = [];
  readonly teleports = new Teleports(this);
  #props: string | undefined;
  #typing: number | undefined;

  constructor(readonly element: HTMLElement) {
    this.briefing = attribute(element, "data-tg-briefing") ?? {};
    this.#props = element.dataset.tgProps;
  }

  get parent(): Component | undefined {
    return ownerOf(this.element.parentElement);
  }

  /** Returns the elements of its own view that match selector. */
  find<E extends Element = HTMLElement>(selector: string): E[] {
    const roots = [this.element, ...this.teleports.holders()];
    return roots.flatMap((root) => [...root.querySelectorAll<E>(selector)]).filter((found) => ownerOf(found) === this);
  }

  /** What an input holds, by the newest account. */
  texts(name: string): string[] | undefined {
    return this.edited.get(name) ?? this.sending.get(name) ?? this.briefing.inputs?.[name];
  }

  /** Notes what the user has entered, and sends it after delay if there is one. */
  enter(name: string, texts: string[], delay?: number): void {
    this.edited.set(name, texts);
    this.sync();
    if (delay === undefined) return;
    clearTimeout(this.#typing);
    this.#typing = window.setTimeout(() => this.edited.size > 0 && this.send({ asked: true }), delay);
  }

  /** Makes the controls and the conditions show what is known now. */
  sync(): void {
    showInputs(this);
    applyConditions(this);
  }

  refresh(): Promise<number> {
    return this.send({ asked: false });
  }

  /** Takes the props with which the parent has been drawn again. */
  offer(props: string | undefined): void {
    const bound = attribute<Binding>(this.element, "data-tg-model")?.name;
    // The parent does not know yet what the user has chosen here.
    if (!props || props === this.#props || (bound && this.parent?.edited.has(bound))) return;
    this.#props = props;
    void this.send({ asked: false, props });
  }

  /** Returns the status of the answer, which is 0 if there was none. */
  send(job: Job): Promise<number> {
    const isBare = ({ call, event, props }: Job): boolean => !call && !event && !props;
    const last = this.jobs.at(-1);
    if (last && this.jobs.length > 1 && isBare(job) && (last.asked || !job.asked)) return last.done;
    const finish = (): void => {
      this.jobs.shift();
      this.sync();
    };
    const done = Promise.allSettled([last?.done])
      .then(() => job.asked && this.#inputsSettled(job))
      .then(() => (job.asked || this.element.isConnected ? this.#exchange(job) : 0))
      .finally(finish);
    this.jobs.push({ ...job, done });
    this.sync();
    return done;
  }

  /** A child that acts as an input may still be working out what the user has chosen, and an action needs the files that are on their way. */
  #inputsSettled(job: Job): Promise<unknown> {
    const uploads = job.call ? this.find<Upload>("tg-upload:defined") : [];
    const inputs = [...components.values()].filter((child) => child.element.hasAttribute("data-tg-model") && child.parent === this);
    return Promise.allSettled([...inputs.map((child) => child.jobs.at(-1)?.done), ...uploads.map((upload) => upload.settled())]);
  }

  async #exchange(job: Job): Promise<number> {
    if (job.asked) {
      this.sending = new Map(this.edited);
      this.edited.clear();
      forgetPrefetched();
      applyConditions(this);
    }
    const { tgAddress = "", tgState = "", tgCsrf = "" } = this.element.dataset;
    const { call, event, props } = job;
    const page = location.pathname;
    const message = JSON.stringify({ call, event, props, updates: Object.fromEntries(this.sending), known: childIds(this.element).join(",") });
    const body = new URLSearchParams({ _csrf: tgCsrf, state: tgState, message });
    const request = fetch(tgAddress, { method: "POST", body, headers: { "Tungsten-Refresh": "-" } });
    const [response, text] = await request.then(async (got) => [got, await got.text()] as const).catch(() => [undefined, ""] as const);
    const sent = this.sending;
    this.sending = new Map();
    const next = response?.headers.get("Tungsten-Redirect");
    if (response?.headers.has("Tungsten-Digest")) this.#apply(text, job);
    else if (!next) return this.#fail(job, sent, response ? statusOf(response) : 0, text);
    else if (location.pathname === page) visit(next);
    return 200;
  }

  /** What was typed goes with the next request, unless it has been typed over. */
  #fail(job: Job, sent: Map<string, string[]>, status: number, text: string): number {
    for (const [name, texts] of sent) if (!this.edited.has(name) && name in (this.briefing.inputs ?? {})) this.edited.set(name, texts);
    if (job.props) this.#props = undefined;
    if (!job.asked && !job.event && !job.props && !this.briefing.lazy) return status;
    const reason: string | undefined = text.startsWith("{") ? JSON.parse(text).error : undefined;
    if (status !== 0 && reason) showRefusal(reason);
    else showUnreachable();
    return status;
  }

  #apply(html: string, job: Job): void {
    const answer = parseHTML(html);
    const fresh = answer.firstElementChild as HTMLElement;
    const before = this.briefing;
    for (const name of renewed) {
      const value = fresh.getAttribute(name);
      if (value === null) this.element.removeAttribute(name);
      else this.element.setAttribute(name, value);
    }
    this.briefing = attribute(fresh, "data-tg-briefing") ?? {};
    // An action often removes its own component. Its toasts and events still count.
    showToasts(answer);
    if (this.element.isConnected) this.#draw(fresh, job.asked, !job.asked && !job.props && !before.lazy);
    if (!job.props && JSON.stringify(before.model) !== JSON.stringify(this.briefing.model)) this.#tellParent();
    runEffects(this, before);
    this.element.dispatchEvent(new Event("tungsten:updated", { bubbles: true }));
  }

  #draw(fresh: Element, asked: boolean, highlights: boolean): void {
    const content = new DocumentFragment();
    content.append(...fresh.childNodes);
    const highlight = highlights ? noteRows(this.element) : undefined;
    morph(this.element, content, asked);
    highlight?.();
    this.teleports.update(asked);
    contentChanged();
  }

  #tellParent(): void {
    const binding = attribute<Binding>(this.element, "data-tg-model");
    if (!binding) return;
    // Whatever the parent says next is news, even what it said last.
    this.#props = undefined;
    this.parent?.enter(binding.name, toTexts(this.briefing.model), binding.on && (binding.delay ?? 0));
  }
}
