// The quiet notice that says why a page is not up to date.
import { closest, fromTemplate, onNavigated } from "../content";

/** The troubles that the page has, of which the earliest is shown. */
const troubles = new Set<string>();

/** Notes whether the page has a trouble: "offline", "failed", or a refusal's status. */
export function setTrouble(name: string, has: boolean): void {
  if (troubles.has(name) === has) return;
  if (has) troubles.add(name);
  else troubles.delete(name);
  show();
}

function show(): void {
  const [first] = troubles;
  const notice = fromTemplate("tg-troubles").querySelector(`[data-trouble="${first}"]`);
  document.getElementById("tg-trouble")?.replaceChildren(...(notice ? [notice] : []));
}

/** The status of an answer that holds no region: 0 if it was not the panel that answered. */
export function statusOf(response: Response): number {
  if (!response.headers.has("Tungsten-Assets")) return 0;
  return response.ok ? 404 : response.status;
}

onNavigated(() => troubles.clear());
document.addEventListener("click", (event) => closest(event, "[data-reload]") && location.reload());
