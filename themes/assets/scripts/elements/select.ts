// <tg-select> makes the <select> inside it searchable. It loads only on pages
// that have one.
import TomSelect from "tom-select/base";
import { parseHTML } from "../content";
import { ask } from "../form/ask";
import { keepFromMorphs } from "../morph";

interface Choice {
  value: string;
  label: string;
  group?: string;
}

type Loaded = (choices: Choice[], groups: Choice[]) => void;

function note(text: string | undefined): HTMLElement {
  const element = document.createElement("div");
  element.className = "tg-select-note";
  element.textContent = text ?? "";
  return element;
}

// The button stands outside Tom Select's own elements, which would take its clicks.
function clearButton(picker: TomSelect, label: string): HTMLButtonElement {
  const button = document.createElement("button");
  button.type = "button";
  button.className = "tg-select-clear";
  button.ariaLabel = button.title = label;
  button.addEventListener("click", () => {
    // The button is about to vanish. The focus moves on, without opening the list.
    picker.ignoreFocus = true;
    picker.focus_node.focus();
    picker.ignoreFocus = false;
    picker.clear();
  });
  return button;
}

// Backspace and the arrow keys remove a choice by keyboard.
function removable(label: string, title: string): HTMLElement {
  const item = document.createElement("div");
  const text = Object.assign(document.createElement("span"), { textContent: label });
  item.append(text, Object.assign(document.createElement("span"), { className: "tg-select-remove", title: title.replace("%s", () => label) }));
  return item;
}

class SearchableSelect extends HTMLElement {
  static observedAttributes = ["data-value"];
  #picker: TomSelect | undefined;
  #more = note("");
  #clear: HTMLButtonElement | undefined;
  #failed = false;
  /** Whether the options are those of a search, and so not the first ones of all. */
  #narrowed = false;
  /** The children as the server last drew them, and as they were when the picker was made. */
  #drawn = "";
  #built = "";

  constructor() {
    super();
    this.addEventListener("tungsten:restore", () => this.#restore());
  }

  /** Notes how the server draws the element now. */
  follow(fresh: Element): void {
    this.#drawn = fresh.innerHTML;
  }

  // Options that have changed get a new picker, but not under the user's hands.
  #restore(): void {
    const drawn = parseHTML(this.#drawn);
    const values = [...drawn.querySelectorAll<HTMLOptionElement>("option[selected]")].map(({ value }) => value);
    const same = this.#drawn === this.#built && String(values.sort()) === String(this.#picker?.items.toSorted());
    if (!this.#picker || same || this.contains(document.activeElement)) return;
    this.#picker.destroy();
    this.#picker = undefined;
    this.replaceChildren(drawn);
    this.connectedCallback();
  }

  connectedCallback(): void {
    const select = this.querySelector("select");
    if (!select || this.#picker) return;
    this.#drawn = this.#built = this.innerHTML;
    this.#narrowed = select.hasAttribute("data-partial");
    const hadFocus = select === document.activeElement;
    const url = this.dataset.searchUrl;
    const picker: TomSelect = new TomSelect(select, {
      labelField: "label",
      searchField: url ? [] : ["label"],
      maxOptions: 100,
      refreshThrottle: 0,
      loadThrottle: 200,
      hidePlaceholder: true,
      lockOptgroupOrder: true,
      onItemAdd: () => {
        if (!select.multiple) return;
        picker.setTextboxValue();
        picker.refreshOptions(false);
      },
      shouldLoad: () => Boolean(url),
      ...(url && { load: (search: string, done: Loaded) => void this.#search(this.dataset.searchUrl || url, search, done) }),
      render: {
        no_results: () => note(this.#failed ? this.dataset.failed : this.dataset.empty),
        loading: () => note(this.dataset.loading),
        ...(select.multiple && !select.disabled && { item: ({ label }: Choice) => removable(label, this.dataset.remove ?? "") }),
      },
    });
    this.#picker = picker;
    if (url) picker.dropdown.append((this.#more = note(this.dataset.more)));
    picker.control.addEventListener("click", ({ target }) => {
      const value = target instanceof Element && target.matches(".tg-select-remove") && target.parentElement?.dataset.value;
      if (!value) return;
      picker.removeItem(value);
      picker.refreshOptions(false);
    });
    if (!select.required && !select.disabled && !select.multiple) {
      picker.wrapper.after((this.#clear = clearButton(picker, this.dataset.clear ?? picker.settings.placeholder)));
    }
    for (const name of ["aria-describedby", "aria-invalid"]) {
      const value = select.getAttribute(name);
      if (value) picker.focus_node.setAttribute(name, value);
    }
    if (select.required) picker.focus_node.ariaRequired = "true";
    // The original stays for the form's sake, out of everybody's way.
    select.hidden = true;
    picker.on("type", (search: string) => {
      if (url && search === "") picker.load("");
    });
    picker.on("dropdown_open", () => {
      if (this.#narrowed && picker.inputValue() === "") picker.load("");
    });
    // Forgetting past searches makes each ask the server again.
    picker.on("load", () => (picker.loadedSearches = {}));
    if (hadFocus) picker.focus();
  }

  // The server has matched the choices already, by rules that the browser lacks.
  async #search(url: string, search: string, done: Loaded): Promise<void> {
    const address = new URL(url, location.href);
    address.searchParams.set("search", search);
    let choices: Choice[] = [];
    let more = false;
    try {
      const response = await (url === "form" ? ask(this, search) : fetch(address, { headers: { Accept: "application/json" } }));
      this.#failed = !response.ok;
      if (response.ok) ({ choices, more } = await response.json());
    } catch {
      this.#failed = true;
    }
    const current = this.#picker?.inputValue() === search;
    if (current) {
      this.#picker?.clearOptions();
      this.#more.hidden = !more;
      this.#narrowed = search !== "";
    }
    const groups = [...new Set(choices.flatMap(({ group }) => group ?? []))].map((label) => ({ value: label, label }));
    if (current) this.#picker?.clearOptionGroups();
    done(current ? choices.map((choice) => ({ ...choice, optgroup: choice.group })) : [], current ? groups : []);
    const first = current && choices[0] && this.#picker?.getOption(choices[0].value);
    if (first) this.#picker?.setActiveOption(first);
  }

  // A page that changes in place keeps this element and changes its value.
  attributeChangedCallback(): void {
    const value = this.dataset.value ?? "";
    if (this.#picker?.settings.mode === "single" && this.#picker.getValue() !== value) this.#picker.setValue(value, true);
  }

  disconnectedCallback(): void {
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#clear?.remove();
      this.#picker?.destroy();
      this.#picker = undefined;
    });
  }
}

keepFromMorphs((old, fresh) => {
  if (old instanceof SearchableSelect) old.follow(fresh);
  return false;
});

customElements.define("tg-select", SearchableSelect);
