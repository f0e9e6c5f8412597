// Runs the WebAssembly build of MiniZinc from npm, which is written as a web worker.
// Each line of standard input is a message to that worker, and each line of standard output is its answer.
const fs = require("fs");
const path = require("path");
const readline = require("readline");

const worker = require.resolve("minizinc/minizinc-worker.js");
let deliver;
globalThis.addEventListener = (_, listener) => {
  deliver = listener;
};
globalThis.postMessage = (answer) => {
  if (answer.type !== "ready") console.log(JSON.stringify(answer));
};
// Loaded as a module, it would lack the names that Node gives to a script.
new Function("require", "__dirname", "__filename", fs.readFileSync(worker, "utf8"))(require, path.dirname(worker), worker);

async function serve() {
  const wasmURL = require.resolve("minizinc/minizinc.wasm");
  const dataURL = require.resolve("minizinc/minizinc.data");
  await deliver({ data: { wasmURL, dataURL } });
  for await (const line of readline.createInterface({ input: process.stdin })) {
    await deliver({ data: JSON.parse(line) });
  }
}

serve();
