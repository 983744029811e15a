// <tg-select> makes the <select> inside it searchable. It loads only on pages
// that have one.
import TomSelect from "tom-select/base";

interface Choice {
  value: string;
  label: string;
}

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

class SearchableSelect extends HTMLElement {
  static observedAttributes = ["data-value"];
  #picker: TomSelect | undefined;
  #more = note("");
  #clear: HTMLButtonElement | undefined;
  #failed = false;
  /** Whether the options are those of a search, and so not the first ones of all. */
  #narrowed = false;

  connectedCallback(): void {
    const select = this.querySelector("select");
    if (!select || this.#picker) return;
    const hadFocus = select === document.activeElement;
    const url = this.dataset.searchUrl;
    const picker = new TomSelect(select, {
      labelField: "label",
      searchField: url ? [] : ["label"],
      maxOptions: 100,
      refreshThrottle: 0,
      loadThrottle: 200,
      hidePlaceholder: true,
      shouldLoad: () => Boolean(url),
      ...(url && { load: (search: string, done: (choices: Choice[]) => void) => void this.#search(url, search, done) }),
      render: {
        no_results: () => note(this.#failed ? this.dataset.failed : this.dataset.empty),
        loading: () => note(this.dataset.loading),
      },
    });
    this.#picker = picker;
    if (url) picker.dropdown.append((this.#more = note(this.dataset.more)));
    if (!select.required && !select.disabled) {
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
  async #search(url: string, search: string, done: (choices: Choice[]) => void): Promise<void> {
    const address = new URL(url, location.href);
    address.searchParams.set("search", search);
    let choices: Choice[] = [];
    let more = false;
    try {
      const response = await fetch(address, { headers: { Accept: "application/json" } });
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
    done(current ? choices : []);
    const first = current && choices[0] && this.#picker?.getOption(choices[0].value);
    if (first) this.#picker?.setActiveOption(first);
  }

  // A page that changes in place keeps this element and changes its value.
  attributeChangedCallback(): void {
    const value = this.dataset.value ?? "";
    if (this.#picker && this.#picker.getValue() !== value) this.#picker.setValue(value, true);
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

customElements.define("tg-select", SearchableSelect);
