// Runs the WebAssembly build of MiniZinc from npm, which is written as a web worker.
// As a command, each line of standard input is a message to that worker, and each line of standard output is its answer.
const fs = require("fs");
const path = require("path");
const readline = require("readline");

/** Loads MiniZinc, and gives a function that sends it a message. */
async function start(onAnswer) {
  const worker = require.resolve("minizinc/minizinc-worker.js");
  let deliver;
  globalThis.addEventListener = (_, listener) => {
    deliver = listener;
  };
  globalThis.postMessage = (answer) => {
    if (answer.type !== "ready") onAnswer(answer);
  };
  // Loaded as a module, it would lack the names that Node gives to a script.
  const load = new Function("require", "__dirname", "__filename", fs.readFileSync(worker, "utf8"));
  load(require, path.dirname(worker), worker);
  const wasmURL = require.resolve("minizinc/minizinc.wasm");
  const dataURL = require.resolve("minizinc/minizinc.data");
  await deliver({ data: { wasmURL, dataURL } });
  return (data) => deliver({ data });
}

async function serve() {
  const send = await start((answer) => console.log(JSON.stringify(answer)));
  for await (const line of readline.createInterface({ input: process.stdin })) await send(JSON.parse(line));
}

module.exports = { start };
if (require.main === module) serve();
