// Sends a form to the server for a change or a button, and draws the answer in place.
// A form has one request under way at a time, each with the state that the last returned.
import { settle } from "../action";
import { emit } from "../component/effects";
import { contentChanged, parseHTML } from "../content";
import { keepFromMorphs, morph } from "../morph";
import { forgetPrefetched } from "../prefetch";
import { showToasts } from "../toasts";
import { post } from "./ask";
import { isUnsaved, markSaved, noteTouch } from "./guard";
import { forgetItems, restorePanels, reveal } from "./panels";
import { focusWithin, now, renew } from "./slots";

export const refresh = "refresh";

interface Line {
  waiting: string[];
  busy: boolean;
  /** The inputs that the user has left, and whose errors the server has not been asked for. */
  left: Set<string>;
}

const lines = new WeakMap<HTMLFormElement, Line>();
/** The form whose answer is being drawn, and the time at which it was sent. */
let drawing: { form: HTMLFormElement; sent: number } | undefined;

function lineOf(form: HTMLFormElement): Line {
  const line = lines.get(form) ?? { waiting: [], busy: false, left: new Set() };
  lines.set(form, line);
  return line;
}

keepFromMorphs((old, fresh) => {
  if (!(old instanceof HTMLElement && fresh instanceof HTMLElement)) return false;
  if (drawing && old.matches(".tg-slot")) {
    renew(old, fresh, drawing.sent);
    return true;
  }
  if (old === drawing?.form || !old.matches("[data-tg-form]") || old.id !== fresh.id) return false;
  // The view around a form is drawn without what the user has typed in it.
  const inUse = !old.hasAttribute("data-embedded") && (isUnsaved(old as HTMLFormElement) || old.querySelector(".tg-slot:focus-within"));
  if (old.dataset.origin !== fresh.dataset.origin && !inUse) restart(old as HTMLFormElement, fresh);
  return true;
});

function restart(form: HTMLFormElement, fresh: HTMLElement): void {
  form.dataset.origin = fresh.dataset.origin ?? "";
  form.replaceChildren(...fresh.childNodes);
  forgetItems();
  markSaved(form);
}

export function check(form: HTMLFormElement, name: string): void {
  lineOf(form).left.add(name);
}

/** action is the value of a button, or "" to save. */
export function send(form: HTMLFormElement, action: string): void {
  const line = lineOf(form);
  // Whatever waits will bring the newest input, and a second click on Save or Next means nothing more.
  const repeats = line.waiting.includes(action) || (action.startsWith("run:") && form.dataset.updating === action);
  const covered = action === refresh ? line.waiting.length > 0 : repeats && !action.startsWith("add:");
  if (!covered) line.waiting.push(action);
  if (!line.busy) void drain(form, line);
}

async function drain(form: HTMLFormElement, line: Line): Promise<void> {
  line.busy = true;
  try {
    for (let action; form.isConnected && (action = line.waiting.shift()) !== undefined; ) {
      form.dataset.updating = action;
      if (action === "") form.ariaBusy = "true";
      if (!(await exchange(form, line, action))) line.waiting.unshift(action);
      if (action === "") form.ariaBusy = null;
    }
  } finally {
    line.busy = false;
    delete form.dataset.updating;
  }
}

const itemOrder = (form: HTMLFormElement): string => [...form.querySelectorAll("[data-sortable] > *")].map((item) => item.id).join();

/** Reports false if the answer came too late, and the action must be sent again. */
async function exchange(form: HTMLFormElement, line: Line, action: string): Promise<boolean> {
  const [sent, order, left] = [now(), itemOrder(form), [...line.left]];
  const request = post(form, [["_action", action], ...left.map((name): [string, string] => ["_check", name])]);
  const [response, text] = await request.then(async (got) => [got, await got.text()] as const).catch(() => [undefined, ""] as const);
  while (form.querySelector(".tg-dragged")) await new Promise((resume) => setTimeout(resume, 50));
  // The page's own answer to a save is on its way, or has come.
  if (!form.isConnected || (action !== "" && form.ariaBusy === "true")) return true;
  if (action === "") forgetPrefetched();
  const answer = parseHTML(response?.headers.get("Content-Type")?.startsWith("text/html") ? text : "");
  const fresh = answer.querySelector<HTMLElement>(`form[data-tg-form]#${CSS.escape(form.getAttribute("id") ?? "")}`);
  if (!fresh) {
    await settle(response, text, form);
  } else if (action !== "" && order !== itemOrder(form)) {
    return false;
  } else {
    for (const name of left) line.left.delete(name);
    draw(form, fresh, response?.headers.has("Tungsten-Saved") ? undefined : sent);
    showToasts(answer);
    for (const event of answer.querySelectorAll("script[type='application/tungsten-event+json']")) emit(form, JSON.parse(event.textContent));
  }
  return true;
}

/** Draws the form that the modal of one of its actions has been answered with. */
export function drawElsewhere(fresh: HTMLElement): void {
  const form = document.getElementById(fresh.getAttribute("id") ?? "");
  if (!(form instanceof HTMLFormElement)) return;
  noteTouch(form);
  draw(form, fresh, now());
}

/** Without sent, the form has been saved and starts anew. */
function draw(form: HTMLFormElement, fresh: HTMLElement, sent: number | undefined): void {
  const active = form.contains(document.activeElement) ? document.activeElement?.id : undefined;
  const { focus } = fresh.dataset;
  form.toggleAttribute("data-reactive", fresh.hasAttribute("data-reactive"));
  if (sent === undefined) {
    restart(form, fresh);
  } else {
    form.toggleAttribute("data-unsaved", form.hasAttribute("data-unsaved") && fresh.hasAttribute("data-unsaved"));
    const content = new DocumentFragment();
    content.append(...fresh.childNodes);
    drawing = { form, sent };
    try {
      morph(form, content, false);
    } finally {
      drawing = undefined;
    }
  }
  contentChanged();
  if (focus) goTo(focus);
  else if (active && !form.querySelector(":focus:not(:disabled)")) keepFocus(active);
}

/** Shows an element and gives it the focus. */
export function goTo(id: string): void {
  const element = document.getElementById(id);
  if (!element) return;
  restorePanels();
  reveal(element);
  focusWithin(element);
  element.closest(".tg-field")?.scrollIntoView({ block: "nearest" });
}

/** A moved element loses the focus, and so does a button that has become disabled. */
function keepFocus(id: string): void {
  const element = document.getElementById(id);
  if (element) focusWithin(element.matches(":disabled") ? (element.parentElement ?? element) : element);
}
