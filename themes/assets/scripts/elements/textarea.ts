// <tg-textarea> makes its textarea grow with the text, where CSS cannot.
const grownByCSS = CSS.supports("field-sizing", "content") && CSS.supports("order", "attr(rows type(<integer>))");

function fit(textarea: HTMLTextAreaElement | null): void {
  if (textarea && textarea.scrollHeight > textarea.clientHeight) textarea.style.height = `${textarea.scrollHeight}px`;
}

class GrowingTextarea extends HTMLElement {
  constructor() {
    super();
    if (grownByCSS) return;
    for (const type of ["input", "focusin"]) this.addEventListener(type, () => fit(this.querySelector("textarea")));
  }

  connectedCallback(): void {
    if (!grownByCSS) requestAnimationFrame(() => fit(this.querySelector("textarea")));
  }
}

customElements.define("tg-textarea", GrowingTextarea);
