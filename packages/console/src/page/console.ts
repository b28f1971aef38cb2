import type { Identity, Overview } from "@quoteguard/protocols/admin/status";
import { Api, Refusal } from "./api.ts";
import { Screen } from "./screen.ts";
import { signIn } from "./sign-in.ts";

const NOTICE_KEY = "quoteguard-notice";

const api = new Api();

/** Loading the page again is the surest way to leave nothing of one login on the screen of the next. */
function leave(notice: string): void {
  sessionStorage.setItem(NOTICE_KEY, notice);
  location.reload();
}

async function open(): Promise<void> {
  let notice = sessionStorage.getItem(NOTICE_KEY) ?? "";
  sessionStorage.removeItem(NOTICE_KEY);
  for (let resume = api.hasSession; ; resume = false) {
    try {
      const identity = await (resume ? api.get<Identity>("session") : signIn(api, notice));
      const overview = await api.get<Overview>("overview", { limit: 50 });
      api.onExpired = () => leave("You are no longer connected: the session ended, or the daemon was restarted.");
      new Screen(api, identity, overview, () => api.signOut().then(() => leave(""))).start();
      return;
    } catch (error) {
      notice = error instanceof Refusal ? error.message : "The daemon does not answer.";
    }
  }
}

await open();
