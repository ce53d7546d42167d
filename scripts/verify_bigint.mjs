#!/usr/bin/env node
// Checks the paper's certificate in BigInt arithmetic, sharing no code with the Python verifiers.
// Each wire is a polynomial. The three circuits must give the certificate's factors at the stated
// cost, and the outputs, multiplied out, must be the entries of AB. It checks no lower bound.
//
// Exit status: 0 every check holds, 1 a claim is false, 2 the file can't be read.
import { readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const USAGE = "usage: verify_bigint.mjs [CERTIFICATE]";
const FORMAT = "exact-additive-slp-certificate-v1";
const LARGEST_FILE = 2 ** 20;
const [FALSE_CLAIM, BAD_INPUT] = [1, 2];

function fail(status, message) {
  throw Object.assign(new Error(message), { status });
}

// JSON.parse rounds numbers and keeps the last of two equal keys. So each value gets a mark for
// its kind and is parsed as a string, and each key gets a serial number.
function parseExactly(text) {
  JSON.parse(text);
  let serial = 0;
  const marked = text.replace(/"((?:[^"\\]|\\.)*)"(\s*:)?|-?\d[\d.eE+-]*/g, (token, content, colon) => {
    if (colon) return `"${serial++} ${content}":`;
    return content === undefined ? `"#${token}"` : `"'${content}"`;
  });
  return JSON.parse(marked, (_, value) => {
    if (typeof value === "string") {
      if (value[0] === "'") return value.slice(1);
      return /^#-?\d{1,100}$/.test(value) ? BigInt(value.slice(1)) : NaN;
    }
    if (value?.constructor !== Object) return value;
    const members = Object.entries(value).map(([key, member]) => [key.replace(/^\d+ /, ""), member]);
    const object = new Map(members);
    if (object.size !== members.length) throw new Error("a key is repeated");
    return object;
  });
}

function readCertificate(path) {
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > LARGEST_FILE) throw new Error("not a file of at most 1 MiB");
    const bytes = readFileSync(path);
    const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8";
    return parseExactly(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    return fail(BAD_INPUT, `can't be read: ${error.message.replace(/\s+/g, " ")}`);
  }
}

/** Typed access to the certificate by dotted paths, such as "circuits.U_input_9_to_23.gates.0". */
function reader(root) {
  const child = (node, key) => (node instanceof Map ? node.get(key) : Array.isArray(node) ? node[key] : null);
  const typed = (description, test) => (path) => {
    const value = path.split(".").reduce(child, root);
    return test(value) ? value : fail(BAD_INPUT, `${path} is missing or not ${description}`);
  };
  const list = typed("a list", Array.isArray);
  const integer = typed("an integer", (value) => typeof value === "bigint");
  return {
    integer,
    text: typed("a string", (value) => typeof value === "string"),
    flag: typed("true or false", (value) => typeof value === "boolean"),
    paths: (path) => list(path).map((_, index) => `${path}.${index}`),
    expect(path, count) {
      if (integer(path) !== BigInt(count)) fail(FALSE_CLAIM, `${path} is ${integer(path)}, not ${count}`);
    },
  };
}

const upTo = (count) => [...Array(count).keys()];

/** Adds factor * source to target. A polynomial maps each monomial to its coefficient. */
function accumulate(target, factor, source) {
  for (const [monomial, coefficient] of source) {
    target.set(monomial, (target.get(monomial) ?? 0n) + factor * coefficient);
  }
  return target;
}

/** Runs one circuit on its variables, and holds it against its factor and its stated costs. */
function runStage(read, { circuit, factor, count, variables, outputs }) {
  const base = `circuits.${circuit}`;
  const wires = variables.map((name) => new Map([[name, 1n]]));
  const addWire = (sum, slotPath, signPath) => {
    const [slot, sign] = [read.integer(slotPath), read.integer(signPath)];
    if (slot < 0n || slot >= wires.length) fail(FALSE_CLAIM, `${slotPath} names no earlier wire`);
    if (sign * sign !== 1n) fail(FALSE_CLAIM, `${signPath} is not a sign`);
    return accumulate(sum, sign, wires[Number(slot)]);
  };
  read.expect(`${base}.input_count`, variables.length);
  for (const gate of read.paths(`${base}.gates`)) {
    read.expect(`${gate}.slot`, wires.length);
    const left = addWire(new Map(), `${gate}.left`, `${gate}.left_sign`);
    wires.push(addWire(left, `${gate}.right`, `${gate}.right_sign`));
  }
  const additions = wires.length - variables.length;
  read.expect(`${base}.gate_count`, additions);
  read.expect(`new_gate_counts.${count}`, additions);

  const forms = read.paths(`${base}.outputs`).map((tap) => addWire(new Map(), `${tap}.slot`, `${tap}.sign`));
  const rows = read.paths(`factor_coefficients.${factor}`);
  if (forms.length !== outputs) fail(FALSE_CLAIM, `${base} does not have ${outputs} outputs`);
  if (rows.length !== outputs) fail(FALSE_CLAIM, `${factor} does not have ${outputs} rows`);
  rows.forEach((row, index) => {
    const stated = read.paths(row).map(read.integer);
    const computed = variables.map((name) => forms[index].get(name) ?? 0n);
    if (stated.join() !== computed.join()) fail(FALSE_CLAIM, `${circuit} does not compute ${row}`);
  });
  return { forms, additions };
}

/** Multiplies each output out into monomials A_i B_j, in that order, and compares it with AB. */
function checkIdentities(left, right, output) {
  const products = left.map((form, r) => {
    const product = new Map();
    for (const [a, x] of form) for (const [b, y] of right[r]) product.set(`${a}*${b}`, x * y);
    return product;
  });
  let checked = 0;
  output.forEach((form, c) => {
    const difference = new Map();
    for (const [r, weight] of form) accumulate(difference, weight, products[r]);
    const definition = upTo(3).map((k) => [`A${c - (c % 3) + k}*B${3 * k + (c % 3)}`, 1n]);
    accumulate(difference, -1n, definition);
    for (const monomial of upTo(9).flatMap((a) => upTo(9).map((b) => `A${a}*B${b}`))) {
      if (difference.get(monomial)) fail(FALSE_CLAIM, `the Brent identity of ${monomial} in C${c} fails`);
      checked += 1;
    }
  });
  return checked;
}

function verify(read) {
  if (read.text("format") !== FORMAT) fail(BAD_INPUT, `the format is not ${FORMAT}`);
  if (read.paths("dimensions").map(read.integer).join() !== "3,3,3") {
    fail(FALSE_CLAIM, "dimensions is not [3, 3, 3]");
  }
  read.expect("rank", 23);
  const entries = (letter) => upTo(9).map((index) => letter + index);
  const [u, v, w] = [
    { circuit: "U_input_9_to_23", factor: "alpha_U_23x9", count: "U_input", variables: entries("A"), outputs: 23 },
    { circuit: "V_input_9_to_23", factor: "beta_V_23x9", count: "V_input", variables: entries("B"), outputs: 23 },
    { circuit: "W_output_task_23_to_9", factor: "gamma_task_9x23", count: "W_output", variables: upTo(23), outputs: 9 },
  ].map((stage) => runStage(read, stage));
  read.expect("total_additions", u.additions + v.additions + w.additions);
  const checked = checkIdentities(u.forms, v.forms, w.forms);
  read.expect("Brent_failure_count", 0);
  if (!read.flag("all_729_Brent_identities")) fail(FALSE_CLAIM, "all_729_Brent_identities is false, but they hold");
  return [
    "circuit maps match certificate = U:true, V:true, W:true",
    `additions = {U:${u.additions},V:${v.additions},W:${w.additions}}`,
    `identities checked = ${checked}`,
    "failures = 0",
  ].join("\n");
}

const shipped = fileURLToPath(new URL("../certificates/cn122.json", import.meta.url));
const [path = shipped, ...extra] = process.argv.slice(2);
if (path === "--help" || path === "-h") {
  console.log(`${USAGE}\n\nReplays the three circuits of the paper's certificate and checks the Brent identities.`);
} else if (extra.length > 0 || path.startsWith("-")) {
  console.error(USAGE);
  process.exitCode = BAD_INPUT;
} else {
  try {
    console.log(verify(reader(readCertificate(path))));
  } catch (error) {
    console.error(`${path}: ${error.message}`);
    process.exitCode = error.status ?? BAD_INPUT;
  }
}
