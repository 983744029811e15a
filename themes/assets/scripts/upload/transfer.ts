// Sends files to the panel, a few at a time, and shows how far each has come.

/** The row of the stored file, or else why there is none. No refusal means no answer. */
export type Answer = { html: string } | { refusal?: string };

/** The files that are on their way or wait for their turn, oldest first. */
export const transfers = new Set<Transfer>();

/** A browser has six connections to a host, and the page needs some of them. */
const atOnce = 3;

export class Transfer {
  /** Resolves with whether the file was stored. */
  readonly done: Promise<boolean>;
  // Unlike fetch, this reports its progress.
  readonly #request = new XMLHttpRequest();
  #started = false;
  #resolve: (stored: boolean) => void = () => {};

  /** row stands for the file in the control with that identity, until answered has replaced it or the transfer ends. */
  constructor(
    readonly control: string,
    readonly row: HTMLElement,
    address: string,
    readonly body: FormData,
    answered: (answer: Answer) => void,
  ) {
    this.done = new Promise((resolve) => (this.#resolve = resolve));
    const request = this.#request;
    request.open("POST", address);
    request.setRequestHeader("Tungsten-Refresh", "-");
    request.upload.addEventListener("progress", ({ loaded, total }) => row.querySelector("progress")?.setAttribute("value", String(loaded / total)));
    request.addEventListener("loadend", () => {
      if (!transfers.has(this)) return;
      const answer = this.#answer();
      answered(answer);
      this.#end("html" in answer);
    });
    transfers.add(this);
    Transfer.#startNext();
  }

  cancel(): void {
    this.#end(false);
    this.#request.abort();
  }

  #answer(): Answer {
    const request = this.#request;
    // A proxy may have answered in the panel's place.
    if (request.getResponseHeader("Tungsten-Assets") === null) return {};
    if (request.status === 200) return { html: request.responseText };
    return request.responseText.startsWith("{") ? { refusal: JSON.parse(request.responseText).error } : {};
  }

  #end(stored: boolean): void {
    this.row.remove();
    transfers.delete(this);
    this.#resolve(stored);
    Transfer.#startNext();
  }

  static #startNext(): void {
    for (const transfer of [...transfers].slice(0, atOnce)) {
      if (!transfer.#started) transfer.#request.send(transfer.body);
      transfer.#started = true;
    }
  }
}
