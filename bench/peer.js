// A Python script in a process that stays, so that it can take turns with the others.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";

/** @param {string} name A script that answers each line of JSON with a line. */
export function startPeer(name) {
  const script = join(import.meta.dirname, name);
  const peer = spawn(process.env.PYTHON ?? "python3", [script], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const replies = createInterface(peer.stdout)[Symbol.asyncIterator]();
  /** @param {object} request @returns {Promise<number[]>} */
  const ask = async (request) => {
    peer.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await replies.next();
    assert.ok(!done, `${name} ended without an answer`);
    return JSON.parse(value);
  };
  return { ask, end: () => peer.stdin.end() };
}
