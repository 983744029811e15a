// The shared worker in which the hub of a browser's tabs runs.
import { Hub } from "./live/hub";

const hub = new Hub();

addEventListener("connect", (event) => {
  const [port] = (event as MessageEvent).ports;
  if (port) hub.join(port);
});
