// The answer to a search is lines of JSON, which arrive as the groups are ready.
import { expectGranted } from "../refusal";

export interface Line {
  /** HTML to add to the list. */
  groups: string;
  /** HTML that says that nothing was found. */
  empty: string;
  status: string;
  last: boolean;
}

/** Yields the lines for a text. It throws once signal aborts, and if the answer breaks off. */
export async function* results(address: string, text: string, signal: AbortSignal): AsyncGenerator<Line> {
  const response = await fetch(`${address}?${new URLSearchParams({ search: text })}`, { headers: { "Tungsten-Refresh": "-" }, signal });
  await expectGranted(response);
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let complete = false;
  for (let unread = "", part; (part = await reader?.read()) && !part.done; ) {
    const lines = (unread + part.value).split("\n");
    unread = lines.pop() ?? "";
    for (const json of lines) {
      signal.throwIfAborted();
      const line: Line = JSON.parse(json);
      complete = line.last;
      yield line;
    }
  }
  if (!complete) throw new Error("The results broke off.");
}
