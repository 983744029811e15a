// Posts a form for something other than saving it.

/** The form's entries, without files. */
export function entries(form: HTMLFormElement): URLSearchParams {
  const body = new URLSearchParams();
  for (const [name, value] of new FormData(form)) if (typeof value === "string") body.append(name, value);
  return body;
}

/** Sends the form with further entries. A field may be named "action", which would hide form.action. */
export function post(form: HTMLFormElement, more: [string, string][]): Promise<Response> {
  const body = entries(form);
  for (const [name, value] of more) body.append(name, value);
  return fetch(form.getAttribute("action") ?? "", { method: "POST", body, headers: { "Tungsten-Refresh": "-" } });
}

/** Puts a question to the control on the server whose slot holds element. */
export function ask(element: Element, question: string): Promise<Response> {
  const form = element.closest("form");
  const name = element.closest<HTMLElement>(".tg-slot")?.dataset.name;
  if (!form || name === undefined) return Promise.reject(new Error("Only a field of a form can ask the server."));
  return post(form, [["_action", `ask:${name}`], ["_ask", question]]);
}
