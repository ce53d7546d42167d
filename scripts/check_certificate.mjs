#!/usr/bin/env node
// Checks audit certificates by docs/reference/certificate.md and docs/reference/evidence.md, whose terms it uses.
// It needs Node 20 and no package, and shares no code with the search or with the Python checker.
import { closeSync, openSync, readSync } from "node:fs";

const USAGE = `usage: node check_certificate.mjs FILE...
Checks audit certificates, and prints one line for each file.
Exit status: 0 all are valid; else 1 if one is invalid, 2 if one is unreadable, 3 if one is too costly to check.`;
const STATUS = ["valid", "invalid", "unreadable", "too costly"];
const [VALID, INVALID, UNREADABLE, TOO_COSTLY] = STATUS.keys();
const LIMIT = {
  bytes: 64 * 2 ** 20, nesting: 500, side: 100_000, gates: 2e6, integer: 2n ** 600n,
  replayWork: 1e8, replayTerms: 2e7, brentWork: 2e9,
  vectors: 20_000, coordinates: 4e6, passWork: 1e9, lookUps: 3e7, depth: 40, kept: 2e6,
};

// ---- Refusals, and the types of JSON values

class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

function must(holds, fault, status = INVALID) {
  if (!holds) throw new Refusal(status, fault);
}

function afford(amount, limit, what) {
  if (amount > limit) throw new Refusal(TOO_COSTLY, `too many ${what}`);
}

// Runs a check, and puts its place in front of the message of a refusal.
function at(place, check) {
  try {
    return check();
  } catch (error) {
    if (error instanceof Refusal) error.message = `${place}: ${error.message}`;
    throw error;
  }
}

const quoted = (name) => JSON.stringify(name.slice(0, 40));
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const has = (value, name) => isObject(value) && Object.hasOwn(value, name);

function object(value, required, optional = []) {
  must(isObject(value), "an object is expected");
  for (const name of required) must(has(value, name), `the member "${name}" is missing`);
  const unknown = Object.keys(value).find((name) => !required.includes(name) && !optional.includes(name));
  if (unknown !== undefined) must(false, `the member ${quoted(unknown)} is not allowed here`);
  return value;
}

function list(value, what, length) {
  must(Array.isArray(value), `${what} must be a list`);
  if (length !== undefined && value.length !== length) must(false, `${what} must have length ${length}`);
  return value;
}

// JSON.parse reads integers below 2^53 exactly, and turns no other integer into one of those.
// Each number is read here or compared with a known one, so a rounded number is never used.
function integer(value, what, least = -Infinity, most = Infinity) {
  if (!(typeof value === "number" && value >= least && value <= most)) must(false, `${what} is not an integer in range`);
  if (!Number.isSafeInteger(value)) must(false, `${what} is too large`, TOO_COSTLY);
  return value;
}

function sign(value) {
  must(value === 1 || value === -1, "a sign must be 1 or -1");
  return value;
}

const equal = (claimed, found, what) => must(claimed === found, `${what} should be ${found}`);

// ---- The file

const buffer = Buffer.allocUnsafe(LIMIT.bytes + 1);

function readText(path) {
  const file = openSync(path, "r");
  let size = 0;
  try {
    for (let read; (read = readSync(file, buffer, size, buffer.length - size, null)) > 0; ) size += read;
  } finally {
    closeSync(file);
  }
  must(size <= LIMIT.bytes, "larger than 64 MiB", UNREADABLE);
  const bytes = buffer.subarray(0, size);
  if (bytes[0] === 0xfe || bytes[0] === 0) bytes.swap16();
  const encoding = bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : "utf-8";
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

// Refuses deep nesting, and returns a fault that JSON.parse would hide: a repeated name, a fraction or an exponent.
function hiddenFault(text) {
  const open = [];
  let fault, start, end;
  for (let i = 0; i < text.length; i++) {
    const letter = text[i];
    if (letter === '"') {
      for (start = i++; i < text.length && text[i] !== '"'; i++) if (text[i] === "\\") i++;
      end = i + 1;
    } else if (letter === ":") {
      const name = JSON.parse(text.slice(start, end));
      const names = open.pop() ?? new Set();
      if (names.has(name)) fault ??= `the member ${quoted(name)} is repeated`;
      open.push(names.add(name));
      start = end;
    } else if (letter === "{" || letter === "[") {
      must(open.push(null) <= LIMIT.nesting, "nested too deeply", UNREADABLE);
    } else if (letter === "}" || letter === "]") {
      open.pop();
    } else if ((letter === "." || letter === "e" || letter === "E") && /\d/.test(text[i - 1])) {
      fault ??= "a number has a fraction or an exponent";
    }
  }
  return fault;
}

function load(path) {
  let fault, certificate;
  try {
    const text = readText(path);
    fault = hiddenFault(text);
    certificate = JSON.parse(text);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    must(false, error.syscall ? `cannot be read (${error.code})` : "not JSON in UTF-8 or UTF-16", UNREADABLE);
  }
  must(certificate?.format === "cn122-audit-certificate", "not an audit certificate", UNREADABLE);
  const { version } = certificate;
  must(!(Number.isInteger(version) && version > 1), "written in a later version of the format", UNREADABLE);
  must(fault === undefined, fault);
  return certificate;
}

// ---- Exact integers
// An integer is a Number below 2^53 in absolute value, where that is exact and far quicker, and a BigInt from there on.

const abs = (value) => (value < 0 ? -value : value);
const areSmall = (a, b) => typeof a === "number" && typeof b === "number";

function fromBigInt(value) {
  afford(abs(value), LIMIT.integer, "digits in a coefficient");
  return abs(value) <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
}

// a·x + b·y
function linear(a, x, b, y) {
  if (areSmall(a, x) && areSmall(b, y) && Math.abs(a * x) + Math.abs(b * y) <= Number.MAX_SAFE_INTEGER) return a * x + b * y;
  return fromBigInt(BigInt(a) * BigInt(x) + BigInt(b) * BigInt(y));
}

const times = (a, x) => linear(a, x, 0, 0);
const remainder = (a, b) => (areSmall(a, b) ? a % b : fromBigInt(BigInt(a) % BigInt(b)));
const divideEvenly = (a, b) => (areSmall(a, b) ? a / b : fromBigInt(BigInt(a) / BigInt(b)));
const gcd = (a, b) => (b === 0 ? abs(a) : gcd(b, remainder(a, b)));

// ---- Rings, vectors and maps
// A vector has `columns`, ascending, and their non-zero `values`. A map has `inputs` and `rows`.
// A vector's `print` is a random linear function of it. It only picks the vectors that are then compared exactly.

const MODULUS = 2 ** 28 + 2 * Math.floor(Math.random() * 2 ** 27) + 1;
const MULTIPLIERS = Array.from({ length: LIMIT.side }, () => Math.floor(Math.random() * MODULUS));
const RINGS = {
  Z: {
    linear,
    signs: [1, -1],
    print: (a, x, b, y) => (remainder(linear(a, x, b, y), MODULUS) + MODULUS) % MODULUS,
    unsigned: (print) => Math.min(print, MODULUS - print),
  },
  GF2: {
    linear: (a, x, b, y) => (a & x & 1) ^ (b & y & 1),
    signs: [1],
    print: (a, x, b, y) => (a & 1 ? x : 0) ^ (b & 1 ? y : 0),
    unsigned: (print) => print,
  },
};

const ZERO = { columns: [], values: [], print: 0 };
const isZero = (v) => v.columns.length === 0;

function vector(ring, columns, values) {
  const print = columns.reduce((sum, column, i) => ring.print(1, sum, values[i], MULTIPLIERS[column]), 0);
  return { columns, values, print };
}

// a·u + b·v
function combine(ring, a, u, b, v) {
  const columns = [], values = [];
  for (let i = 0, j = 0; i < u.columns.length || j < v.columns.length; ) {
    const left = i < u.columns.length ? u.columns[i] : LIMIT.side;
    const right = j < v.columns.length ? v.columns[j] : LIMIT.side;
    const value = ring.linear(a, left <= right ? u.values[i++] : 0, b, right <= left ? v.values[j++] : 0);
    if (value === 0) continue;
    columns.push(Math.min(left, right));
    values.push(value);
  }
  return { columns, values, print: ring.print(a, u.print, b, v.print) };
}

// 1 if u = v, -1 if u = -v, else 0.
function relativeSign(u, v) {
  if (u.columns.length !== v.columns.length || u.columns.some((column, i) => column !== v.columns[i])) return 0;
  if (u.values.every((value, i) => value === v.values[i])) return 1;
  return u.values.every((value, i) => value === -v.values[i]) ? -1 : 0;
}

function readRow(ring, pairs, inputs) {
  const [columns, values] = [[], []];
  for (const pair of list(pairs, "a row")) {
    const [input, coefficient] = list(pair, "a term", 2);
    columns.push(integer(input, "an input", (columns.at(-1) ?? -1) + 1, inputs - 1));
    values.push(nonZero(ring, coefficient, "a coefficient"));
  }
  return vector(ring, columns, values);
}

function nonZero(ring, value, what) {
  must(value !== 0 && (ring === RINGS.Z || value === 1), `${what} must be non-zero, and 1 over GF(2)`);
  return integer(value, what);
}

function readMap(ring, map) {
  const { inputs, rows } = object(map, ["inputs", "rows"]);
  afford(Math.max(integer(inputs, "inputs", 0), list(rows, "rows").length), LIMIT.side, "inputs or rows");
  return { inputs, rows: rows.map((pairs, r) => at(`row ${r}`, () => readRow(ring, pairs, inputs))) };
}

function transpose(ring, { inputs, rows }) {
  const turned = Array.from({ length: inputs }, () => ({ columns: [], values: [] }));
  rows.forEach((row, r) => row.columns.forEach((column, i) => {
    turned[column].columns.push(r);
    turned[column].values.push(row.values[i]);
  }));
  return { inputs: rows.length, rows: turned.map(({ columns, values }) => vector(ring, columns, values)) };
}

const nonZeroRows = (map) => map.rows.filter((row) => !isZero(row)).length;

// ---- The scheme and its circuits

function checkBrent(ring, shape, { U, V, W }) {
  const [n, m, p] = list(shape, "shape", 3).map((side) => integer(side, "a side of the shape", 1));
  must(U?.inputs === n * m && V.inputs === m * p && W.inputs === n * p, "the maps do not fit the shape");
  const work = (u, r) => u.columns.length * V.rows[r].columns.length * (W.rows[r].columns.length + 20);
  const needsBigInt = [U, V, W].some((map) => map.rows.some((row) => row.values.some((value) => abs(value) > 2 ** 12)));
  afford(U.rows.reduce((sum, u, r) => sum + work(u, r), 0), LIMIT.brentWork / (needsBigInt ? 30 : 1), "Brent terms");
  const sums = new Array(W.inputs).fill(0);
  transpose(ring, U).rows.forEach((products, a) => {
    const [i, k] = [Math.floor(a / m), a % m];
    // For each b, the rows that should sum to zero: multiples of W's, less the entry of C that a·b belongs to.
    const termsOf = new Map(Array.from({ length: p }, (_, j) => [k * p + j, [[-1, vector(ring, [i * p + j], [1])]]]));
    products.columns.forEach((r, x) => V.rows[r].columns.forEach((b, y) => {
      if (!termsOf.has(b)) termsOf.set(b, []);
      termsOf.get(b).push([times(products.values[x], V.rows[r].values[y]), W.rows[r]]);
    }));
    for (const [b, terms] of termsOf) {
      for (const [factor, { columns, values }] of terms) {
        for (let z = 0; z < columns.length; z++) sums[columns[z]] = ring.linear(1, sums[columns[z]], factor, values[z]);
      }
      for (const [, { columns }] of terms) for (const c of columns) {
        if (sums[c] !== 0) must(false, `the Brent identity (${a}, ${b}, ${c}) fails`);
      }
    }
  });
}

// A slot holds sign · terms, a Map from input to coefficient. Its last reader takes the Map over,
// so that a long sum costs its length and not the square of it.
function replay(ring, stage, gates, outputs) {
  afford(list(gates, "gates").length, LIMIT.gates, "gates");
  const readers = new Int32Array(stage.inputs + gates.length);
  gates.forEach((gate, g) => at(`gate ${g}`, () => {
    list(gate, "a gate", 4);
    for (const slot of [gate[1], gate[3]]) readers[integer(slot, "a slot", 0, stage.inputs + g - 1)]++;
  }));
  list(outputs, "outputs", stage.rows.length).forEach((output, r) => at(`output ${r}`, () => {
    if (list(output, "an output", 2)[0] === 0) must(output[1] === 0, "the zero form is [0, 0]");
    else readers[integer(output[1], "a slot", 0, readers.length - 1)]++;
  }));
  const slots = Array.from({ length: stage.inputs }, (_, input) => ({ sign: 1, terms: new Map([[input, 1]]) }));
  let [work, held] = [0, stage.inputs];
  const read = (factor, slot) => {
    const { sign: own, terms } = slots[slot];
    if (--readers[slot] === 0) [slots[slot], held] = [null, held - terms.size];
    return { sign: sign(factor) * own, terms, spent: readers[slot] === 0 };
  };
  gates.forEach((gate, g) => at(`gate ${g}`, () => {
    const [left, right] = [read(gate[0], gate[1]), read(gate[2], gate[3])];
    const [long, short] = left.terms.size >= right.terms.size ? [left, right] : [right, left];
    const terms = long.spent && long.terms !== short.terms ? long.terms : new Map(long.terms);
    work += short.terms.size + (terms === long.terms ? 0 : terms.size);
    for (const [input, value] of short.terms) {
      const sum = ring.linear(1, terms.get(input) ?? 0, long.sign * short.sign, value);
      if (sum === 0) terms.delete(input);
      else terms.set(input, sum);
    }
    slots.push({ sign: long.sign, terms });
    afford(work, LIMIT.replayWork, "terms to replay");
    afford((held += terms.size), LIMIT.replayTerms, "terms to hold");
  }));
  stage.rows.forEach((row, r) => at(`output ${r}`, () => {
    const form = outputs[r][0] === 0 ? { terms: new Map() } : read(...outputs[r]);
    const agrees = (input, i) => ring.linear(form.sign, form.terms.get(input) ?? 0, 0, 0) === row.values[i];
    must(form.terms.size === row.columns.length && row.columns.every(agrees), "it is not that row of the stage");
  }));
}

// ---- Instances
// An id stands for a signed direction: k + 1 for vector k if no earlier vector has its direction,
// -(k + 1) for the negative of that vector, and 0 for zero. Over GF(2) an id's sign makes no difference.

class Instance {
  // Each input whose column is still in use is `scale` times a unit vector.
  constructor(ring, inputs, vectors, scale) {
    Object.assign(this, { ring, inputs, vectors, scale, directions: [], byPrint: new Map() });
    this.ids = vectors.map((v, k) => (isZero(v) ? 0 : this.find(v) || this.enter(v, k + 1)));
  }

  static of(ring, { inputs, rows }) {
    const units = Array.from({ length: inputs }, (_, column) => vector(ring, [column], [1]));
    return new Instance(ring, inputs, units.concat(rows), 1);
  }

  enter(v, id) {
    const print = this.ring.unsigned(v.print);
    this.byPrint.set(print, { id, next: this.byPrint.get(print) });
    this.directions.push(id);
    return id;
  }

  // The id of v, or 0 if v has no direction of this instance.
  find(v) {
    for (let entry = this.byPrint.get(this.ring.unsigned(v.print)); entry; entry = entry.next) {
      const relative = relativeSign(v, this.vectors[entry.id - 1]);
      if (relative) return relative * entry.id;
    }
    return 0;
  }

  // The id of a + b, or 0 if that has no direction of this instance.
  sum(a, b) {
    const { ring, vectors } = this;
    const u = vectors[Math.abs(a) - 1], v = vectors[Math.abs(b) - 1];
    if (!this.byPrint.has(ring.unsigned(ring.print(Math.sign(a), u.print, Math.sign(b), v.print)))) return 0;
    return this.find(combine(ring, Math.sign(a), u, Math.sign(b), v));
  }

  floor() {
    return this.directions.filter((id) => id > this.inputs).length;
  }

  number(value) {
    return integer(value, "a vector's number", 0, this.vectors.length - 1);
  }

  with(more) {
    return new Instance(this.ring, this.inputs, this.vectors.concat(more), this.scale);
  }

  sendToZero(numbers, meter) {
    const { ring } = this;
    let { vectors, scale } = this;
    for (const number of numbers) {
      const z = vectors[number];
      if (isZero(z)) continue;
      meter.passes(1);
      const least = z.values.reduce((best, value, i) => (abs(value) < abs(z.values[best]) ? i : best), 0);
      const [p, pivot] = [z.columns[least], abs(z.values[least])];
      // The rule is applied to z or to -z, whichever has a positive pivot.
      vectors = vectors.map((v) => {
        const i = v.columns.indexOf(p);
        if (i >= 0) return combine(ring, pivot, v, z.values[least] < 0 ? v.values[i] : -v.values[i], z);
        return pivot === 1 ? v : combine(ring, pivot, v, 0, ZERO);
      });
      const divisor = vectors.reduce((common, v) => (common === 1 ? 1 : v.values.reduce(gcd, common)), times(scale, pivot));
      const divide = (value) => divideEvenly(value, divisor);
      scale = divide(times(scale, pivot));
      if (divisor !== 1) vectors = vectors.map((v) => vector(ring, v.columns, v.values.map(divide)));
    }
    return vectors === this.vectors ? this : new Instance(ring, this.inputs, vectors, scale);
  }
}

class Meter {
  constructor({ vectors, inputs }) {
    afford(vectors.length, LIMIT.vectors, "vectors");
    afford(vectors.length * inputs, LIMIT.coordinates, "coordinates");
    Object.assign(this, { passCost: vectors.length * (inputs + 32), passWork: 0, looked: 0 });
  }

  passes(count) {
    afford((this.passWork += count * this.passCost), LIMIT.passWork, "passes");
  }

  lookUps(count) {
    afford((this.looked += count), LIMIT.lookUps, "look-ups");
  }
}

// ---- Steps
// A triangle is three ids whose vectors sum to zero. A set of triangles is a Map, keyed by their directions.
// All of one step of `steps` has one scope: its shared steps, what is remembered of them, and the numbers it names.

// `triangles` is null for a step of `steps`, which may assume none.
function assume(triangles, corners) {
  const [a, b, c] = corners.map(Math.abs);
  if (!triangles) must(false, `it assumes that the triangle of vectors ${a - 1}, ${b - 1} and ${c - 1} is no gate`);
  const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
  triangles.set((low * 2 ** 16 + high) * 2 ** 16 + (a + b + c - low - high), corners);
  afford(triangles.size, LIMIT.kept, "assumed triangles");
}

function name(instance, numbers, what, scope) {
  for (const number of list(numbers, what)) scope.named.add(instance.number(number));
  return numbers;
}

// Returns w, as a function of ids.
function looseWeights(instance, members, weights) {
  const { ring, ids, vectors, scale } = instance;
  const byDirection = new Map();
  list(weights, "weights", members.length).forEach((weight, i) => {
    byDirection.set(Math.abs(members[i]), Math.sign(members[i]) * nonZero(ring, weight, "a weight"));
  });
  const w = (id) => (id < 0 ? -w(-id) : (byDirection.get(id) ?? 0));
  const onInputs = ids.slice(0, instance.inputs).map(w);
  const extended = (v) => v.columns.reduce((sum, column, i) => ring.linear(1, sum, v.values[i], onInputs[column]), 0);
  must(vectors.some((v, k) => ring.linear(scale, w(ids[k]), -1, extended(v)) !== 0), "the weights are linear");
  return w;
}

// `usable` is the number of shared steps that this step may refer to. `depth` counts the splits around it.
function checkStep(instance, step, scope, usable, depth) {
  const { ring } = instance;
  const kind = has(step, "loose") ? "loose" : "blocked";
  const splits = has(step, "split");
  const required = [kind, ...(kind === "loose" ? ["weights"] : []), ...(splits ? ["gain", "split"] : [])];
  object(step, required, splits && depth === 0 ? ["shared"] : []);
  const members = name(instance, step[kind], kind, scope).map((number) => instance.ids[number]);
  const directions = new Set(members.map(Math.abs));
  must(members.length > 0 && !directions.has(0), "there must be members, and none may be zero");
  must(directions.size === members.length, "two members have one direction");
  scope.meter.passes(members.length);
  let isAssumed = (z, a, b) => !directions.has(Math.abs(a)) && !directions.has(Math.abs(b));
  if (kind === "loose") {
    const w = looseWeights(instance, members, step.weights);
    isAssumed = (z, a, b) => ring.linear(1, w(a), 1, w(b)) !== ring.linear(1, w(z), 0, 0);
  } else {
    must(members.every((id) => Math.abs(id) > instance.inputs), "a blocked member has an input direction");
  }
  const triangles = depth === 0 ? null : new Map();
  for (const z of members) for (const direction of instance.directions) for (const side of ring.signs) {
    const a = side * direction, b = instance.sum(z, -a);
    if (b && isAssumed(z, a, b)) assume(triangles, [-z, a, b]);
  }
  if (!splits) return { gain: 1, triangles };
  afford(depth + 1, LIMIT.depth, "splits inside splits");
  const gain = integer(step.gain, "gain", 2);
  const covered = new Set();
  list(step.split, "split").forEach((part, i) => at(`part ${i}`, () => {
    for (const number of name(instance, object(part, ["zero", "cases"]).zero, "zero", scope)) covered.add(number);
    scope.meter.passes(1);
    scope.meter.lookUps(part.zero.length + list(part.cases, "cases").length);
    const quotient = instance.sendToZero(part.zero, scope.meter);
    const reviversOf = tracer(instance, quotient, triangles, scope.meter);
    const check = caseChecker(quotient, scope, usable, depth + 1);
    const cases = part.cases.map((entry, j) => at(`case ${j}`, () => {
      const result = check(entry);
      return { gain: result.gain, revivers: reviversOf(result.triangles) };
    }));
    checkLandings(gain, cases, scope.meter);
  }));
  must(step[kind].every((number) => covered.has(number)), "a member is in the zero list of no part");
  return { gain, triangles };
}

// Returns a function that checks a case in this instance. A shared step is checked once for each set of zero vectors.
function caseChecker(instance, scope, usable, depth) {
  let zeros;
  return (entry) => {
    if (typeof entry !== "number") return checkStep(instance, entry, scope, usable, depth);
    const k = integer(entry, "the number of a shared step", 0, usable - 1);
    zeros ??= instance.ids.map((id) => (id ? "x" : "0")).join("");
    const results = (scope.remembered[k] ??= new Map());
    if (!results.has(zeros)) {
      const result = at(`shared ${k}`, () => checkStep(instance, scope.shared[k], scope, k, depth));
      afford((scope.kept += 1 + result.triangles.size), LIMIT.kept, "remembered triangles");
      results.set(zeros, result);
    }
    return results.get(zeros);
  };
}

// Point 3 of a split. Returns a function from a case's triangles to its revivers, which adds to `assumed` the old
// triangles that they come from. A reviver is a pair of directions, and {c} is written [c, c].
function tracer(old, quotient, assumed, meter) {
  let sources;
  const traced = new Map();
  const trace = (corners) => corners.flatMap((corner, i) => {
    const [j, k] = [corners[(i + 1) % 3], corners[(i + 2) % 3]];
    const [lefts, rights] = [sources[Math.abs(j)], sources[Math.abs(k)]];
    meter.lookUps(lefts.length * rights.length);
    let lone = false;
    for (const left of lefts) for (const right of rights) {
      const a = Math.sign(j) * left, b = Math.sign(k) * right, c = old.sum(a, b);
      if (c) assume(assumed, [a, b, -c]);
      else lone = true;
    }
    const pair = [Math.abs(j), Math.abs(k)].sort((x, y) => x - y);
    return lone ? [pair, [Math.abs(corner), Math.abs(corner)]] : [pair];
  });
  return (triangles) => {
    meter.lookUps(triangles.size);
    if (triangles.size > 0 && !sources) {
      // sources[d] holds the old ids whose image is exactly d.
      sources = new Array(old.vectors.length + 1);
      for (const id of old.directions) {
        const image = quotient.ids[id - 1];
        (sources[Math.abs(image)] ??= []).push(image < 0 ? -id : id);
      }
    }
    const revivers = new Map();
    for (const [key, corners] of triangles) {
      if (!traced.has(key)) traced.set(key, trace(corners));
      for (const pair of traced.get(key)) revivers.set(pair[0] * 2 ** 16 + pair[1], pair);
    }
    return [...revivers.values()];
  };
}

// Point 4 of a split. A landing is a string with one character for each direction, in ascending order.
function checkLandings(gain, cases, meter) {
  const landings = new Set([""]);
  for (const landing of landings) {
    const landed = new Set(landing.split("").map((letter) => letter.charCodeAt(0)));
    const found = cases.find(({ gain: own, revivers }) => {
      meter.lookUps(1 + revivers.length);
      return own >= gain - Math.max(1, landed.size) && !revivers.some(([a, b]) => landed.has(a) && landed.has(b));
    });
    if (!found) must(false, `no case serves the landing {${[...landed].map((id) => id - 1).join(", ")}}`);
    for (const [a, b] of found.revivers) {
      const more = (a === b ? [a] : [a, b]).filter((id) => !landed.has(id));
      if (landed.size + more.length < gain) landings.add(String.fromCharCode(...[...landed, ...more].sort((x, y) => x - y)));
    }
    afford(landings.size, LIMIT.kept, "landings");
  }
}

// ---- Proofs

// Checks one step of `steps`, and returns its gain and the numbers that it names.
function checkOuterStep(instance, step, meter) {
  const shared = has(step, "shared") ? list(step.shared, "shared") : [];
  const scope = { meter, shared, remembered: [], kept: 0, named: new Set() };
  if (has(step, "zero")) {
    name(instance, object(step, ["zero"]).zero, "zero", scope);
    return { gain: 0, named: scope.named };
  }
  const { gain } = checkStep(instance, step, scope, shared.length, 0);
  must(shared.every((_, k) => scope.remembered[k]), "a shared step is not used");
  return { gain, named: scope.named };
}

function prove(instance, proof, excess, forbidden, meter, depth) {
  const branches = has(proof, "branch");
  list(proof.steps, "steps").forEach((step, i) => at(`step ${i}`, () => {
    const { gain, named } = checkOuterStep(instance, step, meter);
    excess -= gain;
    if (branches || i < proof.steps.length - 1) instance = instance.sendToZero(named, meter);
    forbidden = [];
  }));
  if (!branches) return must(excess <= 0, `the steps fall short of the excess by ${excess}`);
  must(excess >= 1, "a branch follows steps that leave nothing to prove");
  afford(depth + 1, LIMIT.depth, "branches inside branches");
  meter.passes(instance.directions.length + list(proof.branch, "branch").length);
  const sums = proof.branch.map((entry, i) => at(`branch case ${i}`, () => {
    const [left, side, right] = list(object(entry, ["sum", "steps"], ["branch"]).sum, "sum", 3);
    const [u, v] = [left, right].map((number) => instance.vectors[instance.number(number)]);
    return combine(instance.ring, 1, u, sign(side), v);
  }));
  checkCandidates(instance, forbidden, sums);
  proof.branch.forEach((entry, i) => {
    at(`branch case ${i}`, () => prove(instance.with([sums[i]]), entry, excess - 1, forbidden, meter, depth + 1));
    forbidden.push(sums[i]);
  });
  forbidden.length -= sums.length;
}

// The directions of `sums` must be exactly the candidates, each once.
function checkCandidates(instance, forbidden, sums) {
  const wider = instance.with(forbidden.concat(sums));
  // A case that is zero, in the instance, forbidden or repeated has no id of its own, and so stays unmet.
  const unmet = new Set(sums.map((_, i) => wider.vectors.length - i));
  const free = new Set(instance.directions.filter((id) => id <= instance.inputs));
  for (const a of free) for (const b of free) {
    for (const side of instance.ring.signs) {
      if (a === b && side === instance.ring.signs.at(-1)) continue; // The sum is zero.
      const id = Math.abs(wider.sum(a, side * b));
      if (id === 0) must(false, `the branch lacks the candidate [${a - 1}, ${side}, ${b - 1}]`);
      if (id <= instance.vectors.length) free.add(id);
      else unmet.delete(id);
    }
    if (a === b) break;
  }
  must(free.size < instance.directions.length, "a branch where every direction is free");
  must(unmet.size === 0, "a branch case is repeated or is no candidate");
}

// Returns d(M) + excess - shift.
function checkEvidence(ring, map, evidence) {
  const { modulo2, transposed, excess } = object(evidence, ["modulo2", "transposed", "excess", "steps"], ["branch"]);
  must(typeof modulo2 === "boolean" && typeof transposed === "boolean", "modulo2 and transposed must be true or false");
  integer(excess, "excess", 0);
  let shift = 0;
  if (modulo2) {
    must(ring === RINGS.Z, "modulo2 must be false over GF(2)");
    ring = RINGS.GF2;
    const odd = map.rows.map(({ columns, values }) => columns.filter((_, i) => values[i] % 2 !== 0));
    map = { inputs: map.inputs, rows: odd.map((columns) => vector(ring, columns, columns.map(() => 1))) };
  }
  if (transposed) {
    const { inputs, ids } = Instance.of(ring, map);
    const targets = { inputs, rows: map.rows.map((row, r) => (ids[inputs + r] === inputs + r + 1 ? row : ZERO)) };
    map = transpose(ring, targets);
    shift = nonZeroRows(targets) - nonZeroRows(map);
  }
  const instance = Instance.of(ring, map);
  const isEmpty = list(evidence.steps, "steps").length === 0 && !has(evidence, "branch");
  prove(instance, evidence, excess, [], isEmpty ? null : new Meter(instance), 0);
  return instance.floor() + excess - shift;
}

// ---- The certificate

// Returns the bounds on the factor's stage.
function checkFactor(ring, map, factor, isOutput) {
  object(factor, ["gates", "outputs", "floor", "upper", "evidence", "lower"]);
  const stage = isOutput ? transpose(ring, map) : map;
  const offset = nonZeroRows(map) - nonZeroRows(stage);
  replay(ring, stage, factor.gates, factor.outputs);
  equal(factor.upper, factor.gates.length - offset, "upper");
  equal(factor.floor, Instance.of(ring, map).floor(), "floor");
  must(integer(factor.lower, "lower", 0, Number.MAX_SAFE_INTEGER) <= factor.upper, "lower is above upper");
  const proved = factor.evidence === null ? 0 : at("evidence", () => checkEvidence(ring, map, factor.evidence));
  equal(factor.lower, Math.max(factor.floor, proved), "lower");
  return { lower: factor.lower + offset, upper: factor.gates.length };
}

// Returns what the certificate proves, in words.
function checkCertificate(certificate) {
  object(certificate, ["format", "version", "ring", "shape", "maps", "factors", "lower", "upper", "verdict"]);
  const { shape, factors } = certificate;
  equal(certificate.version, 1, "version");
  must(certificate.ring === "Z" || certificate.ring === "GF2", 'ring must be "Z" or "GF2"');
  const ring = RINGS[certificate.ring];
  const names = has(certificate.maps, "F") ? ["F"] : ["U", "V", "W"];
  at("maps", () => object(certificate.maps, names));
  const maps = Object.fromEntries(names.map((key) => [key, at(`map ${key}`, () => readMap(ring, certificate.maps[key]))]));
  must(new Set(names.map((key) => maps[key].rows.length)).size === 1, "U, V and W differ in their number of rows");
  const covered = Object.keys(at("factors", () => object(factors, [], names)));
  must(covered.length === 1 || covered.length === names.length, "factors must cover every map or exactly one");
  if (shape !== null) checkBrent(ring, shape, maps);
  const stages = covered.map((key) => at(`factor ${key}`, () => checkFactor(ring, maps[key], factors[key], key === "W")));
  const [lower, upper] = ["lower", "upper"].map((bound) => stages.reduce((sum, stage) => sum + stage[bound], 0));
  equal(certificate.lower, lower, "the total lower");
  equal(certificate.upper, upper, "the total upper");
  equal(certificate.verdict, lower === upper ? "optimal" : "open", "verdict");
  const whole = shape ? `${shape.join("x")} at rank ${maps.U.rows.length}` : maps.F ? "a linear map" : "a bilinear algorithm";
  const subject = covered.length < names.length ? `stage ${covered[0]} alone of ${whole}` : whole;
  return `${subject} over ${certificate.ring}: ${lower === upper ? upper : `${lower}..${upper}`} additions, ${certificate.verdict}`;
}

function checkFile(path) {
  try {
    return [VALID, checkCertificate(load(path))];
  } catch (error) {
    // A RangeError is Node's own limit on the size of a Map, an array or a BigInt.
    if (error instanceof Refusal || error instanceof RangeError) return [error.status ?? TOO_COSTLY, error.message];
    throw error;
  }
}

function main(paths) {
  if (paths.length === 0 || paths[0] === "--help" || paths[0] === "-h") {
    (paths.length ? console.log : console.error)(USAGE);
    return paths.length ? VALID : UNREADABLE;
  }
  const statuses = paths.map((path) => {
    const [status, message] = checkFile(path);
    console.log(`${path}: ${STATUS[status]}: ${message}`.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, "?"));
    return status;
  });
  return [INVALID, UNREADABLE, TOO_COSTLY].find((status) => statuses.includes(status)) ?? VALID;
}

process.exitCode = main(process.argv.slice(2));
