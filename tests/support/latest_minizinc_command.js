// The `minizinc` command, for compiling only, on the WebAssembly build in npm's package.
// That build sees only a file system in memory, so the inputs are copied in and the outputs out.
const fs = require("fs");
const path = require("path");
const { start } = require("./latest_minizinc.js");

const OUTPUT_FLAGS = ["--fzn", "--ozn", "--output-paths-to-file"];
const ROOT = "/minizinc"; // where the package mounts the files that it is given

const files = {};
const outputs = [];

/** Copies a file or a folder in, and gives its path there. */
function copyIn(name) {
  const full = path.resolve(name);
  if (fs.statSync(full).isDirectory()) {
    for (const entry of fs.readdirSync(full)) copyIn(path.join(full, entry));
  } else {
    files[full.slice(1)] = fs.readFileSync(full);
  }
  return ROOT + full;
}

function translate(word, position, words) {
  if (OUTPUT_FLAGS.includes(words[position - 1])) {
    outputs.push(word);
    return `output${outputs.length - 1}`;
  }
  if (word.endsWith(".msc")) {
    const solver = JSON.parse(fs.readFileSync(word));
    files["solver.msc"] = JSON.stringify({ ...solver, mznlib: copyIn(fs.realpathSync(solver.mznlib)) });
    return `${ROOT}/solver.msc`;
  }
  if (word.endsWith(".mzn")) { // it may include its neighbours
    const folder = path.dirname(word);
    for (const entry of fs.readdirSync(folder)) if (entry.endsWith(".mzn")) copyIn(path.join(folder, entry));
  }
  return /\.(mzn|dzn|json)$/.test(word) ? copyIn(word) : word;
}

const args = process.argv.slice(2).map(translate);
const job = { args, files, outputFiles: outputs.map((_, number) => `output${number}`) };

/** The paths in MiniZinc's messages and annotations are those outside again. */
function outside(text) {
  return (text ?? "").replaceAll(`${ROOT}/`, "/");
}

function finish(answer) {
  fs.writeFileSync(1, outside(answer.stdout));
  fs.writeFileSync(2, outside(answer.stderr));
  outputs.forEach((name, number) => fs.writeFileSync(name, outside(answer.outputFiles?.[`output${number}`])));
  process.exit(answer.code);
}

start(finish).then((send) => send(job));
