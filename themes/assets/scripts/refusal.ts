/** The panel's own words for why it refused a script's request. */
export class Refusal extends Error {}

/** Throws unless the panel has granted a request: a Refusal if it has said why not. */
export async function expectGranted(response: Response): Promise<void> {
  const fromPanel = response.headers.has("Tungsten-Assets");
  if (fromPanel && response.status === 200) return;
  const { error }: { error?: string } = fromPanel ? await response.json() : {};
  throw error ? new Refusal(error) : new Error(`${response.url} answered with the status ${response.status}.`);
}
