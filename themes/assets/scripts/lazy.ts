import { showUnreachable } from "./toasts";

/** Waits for a module that loads on demand. Without a connection, or as the page is left, there is none. */
export async function loaded<Module>(loading: Promise<Module>): Promise<Module | undefined> {
  try {
    return await loading;
  } catch (error) {
    // Browsers differ in their words for a failed fetch, but each names the module.
    if (!(error instanceof TypeError && /module/i.test(error.message))) throw error;
    showUnreachable();
    return undefined;
  }
}
