#!/usr/bin/env node
// Checks audit certificates by docs/reference/certificate.md and docs/reference/evidence.md, whose terms it uses.
// It needs Node 20 and no package, and shares no code with the search or with the Python checker.
import { closeSync, openSync, readSync } from "node:fs";
import { gunzipSync } from "node:zlib";

const USAGE = `usage: node check_certificate.mjs FILE...
Checks audit certificates, and prints one line for each file.
Exit status: 0 all are valid; else 1 if one is invalid, 2 if one is unreadable, 3 if one is too costly to check.`;
const STATUS = ["valid", "invalid", "unreadable", "too costly"];
const [VALID, INVALID, UNREADABLE, TOO_COSTLY] = STATUS.keys();
const LATEST_VERSION = 4;
const MOST_GAIN = 2 ** 31;
const LIMIT = {
  bytes: 64 * 2 ** 20, nesting: 500, side: 100_000, gates: 2e6, fractionText: 700,
  written: 2n ** 1024n, coefficient: 2n ** 2200n, coordinate: 2n ** 600n,
  wideCoordinate: 2n ** 4096n, integer: 2n ** 16384n,
  replayWork: 1e8, replayTerms: 2e7, brentWork: 2e9, productWork: 5e8, rankWork: 1e9,
  vectors: 20_000, coordinates: 4e6, passWork: 1e9, lookUps: 3e7, depth: 40, moveDepth: 100, kept: 2e6, countPairs: 5e5,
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

// Returns a function that adds up what is spent, and refuses to pass the limit.
function budget(limit, what) {
  let spent = 0;
  return (amount) => afford((spent += amount), limit, what);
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

function oneOf(value, what, choices) {
  must(choices.includes(value), `${what} must be ${choices.map((choice) => JSON.stringify(choice)).join(" or ")}`);
  return value;
}

const equal = (claimed, found, what) => must(claimed === found, `${what} should be ${found}`);

// ---- The file

const buffer = Buffer.allocUnsafe(LIMIT.bytes + 1);

function unpacked(bytes) {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMIT.bytes });
  } catch {
    must(false, "a damaged gzip file, or larger than 64 MiB when unpacked", UNREADABLE);
  }
}

function readText(path) {
  const file = openSync(path, "r");
  let size = 0;
  try {
    for (let read; (read = readSync(file, buffer, size, buffer.length - size, null)) > 0; ) size += read;
  } finally {
    closeSync(file);
  }
  must(size <= LIMIT.bytes, "larger than 64 MiB", UNREADABLE);
  let bytes = buffer.subarray(0, size);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) bytes = unpacked(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) bytes.swap16();
  const encoding = bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : "utf-8";
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

// Refuses deep nesting, and returns a fault that JSON.parse would hide: a repeated name, a fraction or an exponent.
// It also tells whether the version is such a number.
function scan(text) {
  const open = [];
  let fault, start, end, name, versionIsInexact;
  for (let i = 0; i < text.length; i++) {
    const letter = text[i];
    if (letter === '"') {
      for (start = i++; i < text.length && text[i] !== '"'; i++) if (text[i] === "\\") i++;
      end = i + 1;
    } else if (letter === ":") {
      name = JSON.parse(text.slice(start, end));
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
      versionIsInexact ||= open.length === 1 && name === "version";
    }
  }
  return { fault, versionIsInexact };
}

function load(path) {
  let fault, versionIsInexact, certificate;
  try {
    const text = readText(path);
    ({ fault, versionIsInexact } = scan(text));
    certificate = JSON.parse(text);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    must(false, error.syscall ? `cannot be read (${error.code})` : "not JSON in UTF-8 or UTF-16", UNREADABLE);
  }
  must(certificate?.format === "cn122-audit-certificate", "not an audit certificate", UNREADABLE);
  const { version } = certificate;
  const isLater = typeof version === "number" && !versionIsInexact && version > LATEST_VERSION;
  must(!isLater, `unknown version: this checker reads versions 1 to ${LATEST_VERSION}`, UNREADABLE);
  must(fault === undefined, fault);
  return certificate;
}

// ---- Exact numbers
// An integer is a Number below 2^53 in absolute value, where that is exact and far quicker, and a BigInt from there on.
// Any other rational is a Fraction of two integers, in lowest terms with q > 1.

class Fraction {
  constructor(p, q) {
    this.p = p;
    this.q = q;
  }
}

const isFraction = (value) => value instanceof Fraction;
const numerator = (value) => (isFraction(value) ? value.p : value);
const denominator = (value) => (isFraction(value) ? value.q : 1);
const abs = (value) => (value < 0 ? -value : value);
const areSmall = (a, b) => typeof a === "number" && typeof b === "number";

function fromBigInt(value) {
  afford(abs(value), LIMIT.integer, "digits in a number");
  return abs(value) <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
}

function bounded(value, limit = LIMIT.coefficient) {
  if (typeof value !== "number") for (const part of [numerator(value), denominator(value)]) afford(abs(part), limit, "digits in a coefficient");
  return value;
}

// a·x + b·y
function linear(a, x, b, y) {
  if (areSmall(a, x) && areSmall(b, y) && Math.abs(a * x) + Math.abs(b * y) <= Number.MAX_SAFE_INTEGER) return a * x + b * y;
  if (!(isFraction(a) || isFraction(x) || isFraction(b) || isFraction(y))) return fromBigInt(BigInt(a) * BigInt(x) + BigInt(b) * BigInt(y));
  const left = times(denominator(a), denominator(x)), right = times(denominator(b), denominator(y));
  return fraction(linear(times(numerator(a), numerator(x)), right, times(numerator(b), numerator(y)), left), times(left, right));
}

const times = (a, x) => linear(a, x, 0, 0);
const ratio = (a, b) => fraction(times(numerator(a), denominator(b)), times(denominator(a), numerator(b)));

// The rest of this section takes integers.
const remainder = (a, b) => (areSmall(a, b) ? a % b : fromBigInt(BigInt(a) % BigInt(b)));
const modulo = (a, b) => (remainder(a, b) + b) % b;
const divideEvenly = (a, b) => (areSmall(a, b) ? a / b : fromBigInt(BigInt(a) / BigInt(b)));
const lcm = (a, b) => times(a, divideEvenly(b, gcd(a, b)));

function gcd(a, b) {
  while (b !== 0) [a, b] = [b, remainder(a, b)];
  return abs(a);
}

function fraction(p, q) {
  const common = q < 0 ? -gcd(p, q) : gcd(p, q);
  return common === q ? divideEvenly(p, q) : new Fraction(divideEvenly(p, common), divideEvenly(q, common));
}

// ---- Rings, vectors and maps
// A vector has `columns`, ascending, and their non-zero `values`. A map has `inputs` and `rows`.
// Two vectors share a direction if their `key`s are equal up to sign.
// A key's `print` is a random linear function of it. It only picks the keys that are then compared exactly.

const MODULUS = 2 ** 28 + 2 * Math.floor(Math.random() * 2 ** 27) + 1;
const MULTIPLIERS = Array.from({ length: LIMIT.side }, () => Math.floor(Math.random() * MODULUS));
const Z = {
  name: "Z",
  linear,
  signs: [1, -1],
  key: (v) => v,
  print: (a, x, b, y) => modulo(linear(a, x, b, y), MODULUS),
  unsigned: (print) => Math.min(print, MODULUS - print),
};
const GF2 = {
  name: "GF2",
  linear: (a, x, b, y) => (a & x & 1) ^ (b & y & 1),
  signs: [1],
  key: (v) => v,
  print: (a, x, b, y) => (a & 1 ? x : 0) ^ (b & 1 ? y : 0),
  unsigned: (print) => print,
};
const Q = { ...Z, name: "Q", key: (v) => (v.key ??= primitive(v)), print: () => 0 };
// For ranks only.
const primeField = (p) => ({ ...Z, linear: (a, x, b, y) => modulo(linear(a, x, b, y), p), print: () => 0 });

const ZERO = { columns: [], values: [], print: 0, key: null };
const isZero = (v) => v.columns.length === 0;
const unit = (ring, column) => vector(ring, [column], [1]);
const nonZeroRows = (map) => map.rows.filter((row) => !isZero(row)).length;

function vector(ring, columns, values) {
  const print = columns.reduce((sum, column, i) => ring.print(1, sum, values[i], MULTIPLIERS[column]), 0);
  return { columns, values, print, key: null };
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
  return { columns, values, print: ring.print(a, u.print, b, v.print), key: null };
}

// For integer vectors: 1 if u = v, -1 if u = -v, else 0.
function relativeSign(u, v) {
  if (u.columns.length !== v.columns.length || u.columns.some((column, i) => column !== v.columns[i])) return 0;
  if (u.values.every((value, i) => value === v.values[i])) return 1;
  return u.values.every((value, i) => value === -v.values[i]) ? -1 : 0;
}

// The positive multiple of v whose coordinates are integers with no common divisor.
function primitive({ columns, values }) {
  if (values.some(isFraction)) {
    const common = values.map(denominator).reduce(lcm);
    values = values.map((value) => times(common, value));
  }
  const divisor = commonDivisor(0, values);
  return vector(Z, columns, divisor === 1 ? values : values.map((value) => divideEvenly(value, divisor)));
}

const commonDivisor = (start, values) => values.reduce((common, value) => (common === 1 ? 1 : gcd(value, common)), start);

// An integer vector, read in GF(2) or another prime field.
function reduced(field, v, p) {
  const residues = v.values.map((value) => modulo(value, p));
  return vector(field, v.columns.filter((_, i) => residues[i] !== 0), residues.filter((residue) => residue !== 0));
}

function transpose(ring, { inputs, rows }) {
  const turned = Array.from({ length: inputs }, () => ({ columns: [], values: [] }));
  rows.forEach((row, r) => row.columns.forEach((column, i) => {
    turned[column].columns.push(r);
    turned[column].values.push(row.values[i]);
  }));
  return { inputs: rows.length, rows: turned.map(({ columns, values }) => vector(ring, columns, values)) };
}

// Adds up multiples of rows. `take` returns the sum, and starts the next one.
class Accumulator {
  constructor(ring, inputs) {
    Object.assign(this, { ring, sums: new Array(inputs).fill(0), isUsed: new Uint8Array(inputs), used: [] });
  }

  add(factor, { columns, values }) {
    const { ring, sums, isUsed, used } = this;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      if (!isUsed[column]) used.push(column);
      isUsed[column] = 1;
      sums[column] = ring.linear(1, sums[column], factor, values[i]);
    }
  }

  take() {
    const columns = this.used.filter((column) => this.sums[column] !== 0).sort((x, y) => x - y);
    const sum = vector(this.ring, columns, columns.map((column) => this.sums[column]));
    for (const column of this.used) this.sums[column] = this.isUsed[column] = 0;
    this.used = [];
    return sum;
  }
}

function multiply(ring, left, right) {
  const [work, hold] = [budget(LIMIT.productWork, "terms in a product"), budget(LIMIT.replayTerms, "terms to hold")];
  const cost = slowdown([left, right]);
  const sum = new Accumulator(ring, right.inputs);
  const rows = left.rows.map(({ columns, values }) => {
    for (const column of columns) work(cost * right.rows[column].columns.length);
    columns.forEach((column, i) => sum.add(values[i], right.rows[column]));
    hold(sum.used.length);
    return sum.take();
  });
  return { inputs: right.inputs, rows };
}

// Work counts for more where a product of three coefficients may leave the range of Numbers.
function slowdown(maps) {
  const isLarge = (value) => typeof value !== "number" || abs(value) > 2 ** 12;
  return maps.some((map) => map.rows.some((row) => row.values.some(isLarge))) ? 30 : 1;
}

// Independent vectors with distinct first columns. The field is GF2, a prime field, or Q with integer vectors.
class Echelon {
  constructor(field, work = budget(LIMIT.rankWork, "terms in an elimination")) {
    Object.assign(this, { field, work, byFirstColumn: new Map() });
  }

  // A non-zero multiple of v less a combination of these vectors, whose first column is none of theirs.
  reduce(v) {
    for (let u; (u = this.byFirstColumn.get(v.columns[0])); ) {
      this.work((u.columns.length + v.columns.length) * (areSmall(u.values[0], v.values[0]) ? 1 : 100));
      v = combine(this.field, u.values[0], v, -v.values[0], u);
      if (this.field === Q) v = primitive(v);
    }
    return v;
  }

  // Returns whether v was independent of these vectors.
  add(v) {
    const rest = this.reduce(v);
    if (!isZero(rest)) this.byFirstColumn.set(rest.columns[0], rest);
    return !isZero(rest);
  }
}

// The numbers of a largest independent set of rows. Short rows go first, as they keep the elimination sparse.
function independentRows(field, rows) {
  const [echelon, most] = [new Echelon(field), nonZeroColumns(rows)];
  const chosen = [];
  for (const r of [...rows.keys()].sort((x, y) => rows[x].columns.length - rows[y].columns.length)) {
    if (chosen.length < most && echelon.add(rows[r])) chosen.push(r);
  }
  return chosen;
}

function nonZeroColumns(rows) {
  const used = new Set();
  for (const { columns } of rows) for (const column of columns) used.add(column);
  return used.size;
}

function rankModulo(p, rows) {
  const field = primeField(p);
  return independentRows(field, rows.map((row) => reduced(field, row, p))).length;
}

// The rank mod a prime is at most that over Q. So where it is full it is the answer, found without large numbers.
function rank(ring, rows) {
  if (ring === GF2) return independentRows(GF2, rows).length;
  const whole = rows.filter((row) => !isZero(row)).map(primitive);
  const full = Math.min(whole.length, nonZeroColumns(whole));
  return rankModulo(32_003, whole) === full ? full : independentRows(Q, whole).length;
}

// ---- certificate.md: a map, and fractions

function nonZeroInteger(ring, value, what) {
  must(value !== 0 && (ring !== GF2 || value === 1), `${what} must be non-zero, and 1 over GF(2)`);
  return integer(value, what);
}

// Each rational has one spelling: a JSON integer below 2^53, or else "p/q" in lowest terms.
function nonZeroRational(value, what) {
  if (value !== 0 && Number.isSafeInteger(value)) return value;
  const isSpelt = typeof value === "string" && /^-?[1-9][0-9]*\/[1-9][0-9]*$/.test(value);
  must(isSpelt, `${what} must be a non-zero integer below 2^53 or a string "p/q"`);
  afford(value.length, LIMIT.fractionText, "digits in a fraction");
  const [p, q] = value.split("/").map((digits) => fromBigInt(BigInt(digits)));
  must(gcd(p, q) === 1, `${what} is not in lowest terms`);
  must(q !== 1 || typeof p === "bigint", `${what} is a string, but should be a JSON integer`);
  return bounded(fraction(p, q), LIMIT.written);
}

const coefficient = (ring, value) => (ring === Q ? nonZeroRational(value, "a coefficient") : nonZeroInteger(ring, value, "a coefficient"));

function coefficientOfInverse(ring, value) {
  if (ring !== Z) return coefficient(ring, value);
  const read = nonZeroRational(value, "a coefficient");
  must(!isFraction(read), "a coefficient over Z must be whole");
  return read;
}

function readRow(ring, pairs, inputs, readValue) {
  const [columns, values] = [[], []];
  for (const pair of list(pairs, "a row")) {
    const [input, value] = list(pair, "a term", 2);
    columns.push(integer(input, "an input", (columns.at(-1) ?? -1) + 1, inputs - 1));
    values.push(readValue(ring, value));
  }
  return vector(ring, columns, values);
}

function readMap(ring, map, readValue = coefficient) {
  const { inputs, rows } = object(map, ["inputs", "rows"]);
  afford(Math.max(integer(inputs, "inputs", 0), list(rows, "rows").length), LIMIT.side, "inputs or rows");
  return { inputs, rows: rows.map((pairs, r) => at(`row ${r}`, () => readRow(ring, pairs, inputs, readValue))) };
}

// Returns a scheme in integers whose Brent sums are `one` times those of the given scheme over Q.
function withoutFractions({ U, V, W }) {
  const [u, v] = [U, V].map(({ inputs, rows }) => ({ inputs, rows: rows.map(primitive) }));
  const taken = (from, to, r) => (isZero(to.rows[r]) ? 0 : ratio(from.rows[r].values[0], to.rows[r].values[0]));
  const rows = W.rows.map((row, r) => combine(Q, times(taken(U, u, r), taken(V, v, r)), row, 0, ZERO));
  const one = rows.reduce((common, row) => row.values.map(denominator).reduce(lcm, common), 1);
  return { U: u, V: v, W: { inputs: W.inputs, rows: rows.map((row) => combine(Q, one, row, 0, ZERO)) }, one };
}

function checkBrent(ring, shape, maps) {
  const [n, m, p] = list(shape, "shape", 3).map((side) => integer(side, "a side of the shape", 1));
  must(maps.U?.inputs === n * m && maps.V.inputs === m * p && maps.W.inputs === n * p, "the maps do not fit the shape");
  const { U, V, W, one = 1 } = ring === Q ? withoutFractions(maps) : maps;
  const work = (u, r) => u.columns.length * V.rows[r].columns.length * (W.rows[r].columns.length + 20);
  afford(slowdown([U, V, W]) * U.rows.reduce((sum, u, r) => sum + work(u, r), 0), LIMIT.brentWork, "Brent terms");
  const sum = new Accumulator(ring, W.inputs);
  transpose(ring, U).rows.forEach((products, a) => {
    const [i, k] = [Math.floor(a / m), a % m];
    // For each b, the rows that should sum to zero: multiples of W's, less the entry of C that a·b belongs to.
    const termsOf = new Map(Array.from({ length: p }, (_, j) => [k * p + j, [[-one, unit(ring, i * p + j)]]]));
    products.columns.forEach((r, x) => V.rows[r].columns.forEach((b, y) => {
      if (!termsOf.has(b)) termsOf.set(b, []);
      termsOf.get(b).push([times(products.values[x], V.rows[r].values[y]), W.rows[r]]);
    }));
    for (const [b, terms] of termsOf) {
      for (const [factor, row] of terms) sum.add(factor, row);
      const [c] = sum.take().columns;
      if (c !== undefined) must(false, `the Brent identity (${a}, ${b}, ${c}) fails`);
    }
  });
}

// ---- certificate.md: a factor's circuit and floor

// Checks that the circuit is well formed, and returns how often each slot is read.
function countReaders(inputs, rowCount, { gates, outputs }) {
  afford(list(gates, "gates").length, LIMIT.gates, "gates");
  const readers = new Int32Array(inputs + gates.length);
  gates.forEach((gate, g) => at(`gate ${g}`, () => {
    list(gate, "a gate", 4);
    for (const slot of [gate[1], gate[3]]) readers[integer(slot, "a slot", 0, inputs + g - 1)]++;
  }));
  list(outputs, "outputs", rowCount).forEach((output, r) => at(`output ${r}`, () => {
    if (list(output, "an output", 2)[0] === 0) must(output[1] === 0, "the zero form is [0, 0]");
    else readers[integer(output[1], "a slot", 0, readers.length - 1)]++;
  }));
  return readers;
}

// A slot holds ±terms, a Map from input to coefficient. Its last reader takes the Map over,
// so that a long sum costs its length and not the square of it.
class Slots {
  constructor(ring, inputs, readers) {
    const forms = Array.from({ length: inputs }, (_, input) => ({ sign: 1, terms: new Map([[input, 1]]) }));
    Object.assign(this, { ring, readers, forms });
    this.work = budget(LIMIT.replayWork, "terms to replay");
    this.hold = budget(LIMIT.replayTerms - inputs, "terms to hold");
  }

  read(written, slot) {
    const factor = this.ring === Q ? nonZeroRational(written, "a sign") : sign(written);
    const { sign: own, terms } = this.forms[slot];
    const spent = --this.readers[slot] === 0;
    if (spent) {
      this.forms[slot] = null;
      this.hold(-terms.size);
    }
    if (factor === 1 || factor === -1) return { sign: factor * own, terms, spent };
    this.work(terms.size);
    return { sign: own, terms: new Map([...terms].map(([input, value]) => [input, bounded(times(factor, value))])), spent: true };
  }

  gate([leftSign, leftSlot, rightSign, rightSlot]) {
    const [left, right] = [this.read(leftSign, leftSlot), this.read(rightSign, rightSlot)];
    const [long, short] = left.terms.size >= right.terms.size ? [left, right] : [right, left];
    const terms = long.spent && long.terms !== short.terms ? long.terms : new Map(long.terms);
    this.work(short.terms.size + (terms === long.terms ? 0 : terms.size));
    for (const [input, value] of short.terms) {
      const sum = this.ring.linear(1, terms.get(input) ?? 0, long.sign * short.sign, value);
      if (sum === 0) terms.delete(input);
      else terms.set(input, bounded(sum));
    }
    this.forms.push({ sign: long.sign, terms });
    this.hold(terms.size);
  }

  output([factor, slot]) {
    if (factor === 0) return ZERO;
    const form = this.read(factor, slot);
    this.hold(form.terms.size);
    const columns = [...form.terms.keys()].sort((x, y) => x - y);
    return vector(this.ring, columns, columns.map((input) => this.ring.linear(form.sign, form.terms.get(input), 0, 0)));
  }
}

// Returns the matrix that the circuit computes.
function replay(ring, inputs, rowCount, circuit) {
  const slots = new Slots(ring, inputs, countReaders(inputs, rowCount, circuit));
  circuit.gates.forEach((gate, g) => at(`gate ${g}`, () => slots.gate(gate)));
  return { inputs, rows: circuit.outputs.map((output, r) => at(`output ${r}`, () => slots.output(output))) };
}

// The same for a circuit that should give a map of this size. W's circuits compute the transpose.
function replayAsMap(ring, inputs, rowCount, circuit, isOutput) {
  return isOutput ? transpose(ring, replay(ring, rowCount, inputs, circuit)) : replay(ring, inputs, rowCount, circuit);
}

// For a circuit that was replayed, in which each rational therefore has its one spelling.
function countScalings({ gates, outputs }) {
  const scalings = new Set();
  for (const reads of [gates, outputs]) for (const read of reads) for (let i = 0; i < read.length; i += 2) {
    if (![0, 1, -1].includes(read[i])) scalings.add(`${read[i]} ${read[i + 1]}`.replace("-", ""));
  }
  return scalings.size;
}

function floorOf({ ring, free }, map) {
  if (free) return new Instance(ring, 0, map.rows).directions.length - rank(ring, map.rows);
  return Instance.of(ring, map).directions.length - map.inputs;
}

const offsetOf = ({ ring, free }, map) => nonZeroRows(map) - (free ? rank(ring, map.rows) : nonZeroColumns(map.rows));

// ---- certificate.md: a free basis, and matching the rows

const areEqual = (ring, u, v) => isZero(combine(ring, 1, u, -1, v));

// Returns T, once it is known to be invertible in the ring.
function checkConversion(ring, n, conversion, isOutput) {
  object(conversion, ["gates", "outputs", "inverse"]);
  const T = replayAsMap(ring, n, n, conversion, isOutput);
  const inverse = at("inverse", () => readMap(ring, conversion.inverse, coefficientOfInverse));
  must(inverse.inputs === n && inverse.rows.length === n, `the inverse must have ${n} inputs and ${n} rows`);
  const isIdentity = multiply(ring, T, inverse).rows.every((row, r) => areEqual(ring, row, unit(ring, r)));
  must(isIdentity, "its product with the inverse is not the identity");
  return T;
}

function computedMap({ ring, free }, { inputs, rows }, factor, isOutput) {
  const K = replayAsMap(ring, inputs, rows.length, factor, isOutput);
  if (free) return multiply(ring, K, at("conversion", () => checkConversion(ring, inputs, factor.conversion, isOutput)));
  must((factor.conversion ?? null) === null, "conversion must be null with a fixed basis");
  return K;
}

// Returns the multiple that each computed row is of the map's.
function matchRows({ ring, scaled }, computed, map) {
  return map.rows.map((row, r) => {
    const found = computed.rows[r];
    const multiple = scaled && !isZero(row) && !isZero(found) ? ratio(found.values[0], row.values[0]) : 1;
    if (!isZero(combine(ring, -1, found, multiple, row))) must(false, `row ${r} of the computed map does not match the map's`);
    return multiple;
  });
}

function checkMultiples([ofU, ofV, ofW]) {
  const r = ofU.findIndex((multiple, r) => times(times(multiple, ofV[r]), ofW[r]) !== 1);
  must(r < 0, `the three multiples of row ${r} do not multiply to 1`);
}

// ---- evidence.md: rules and models, and the claim

const RULE_IS_ALLOWED = {
  blocked: ({ free }) => !free,
  transposed: ({ free }) => !free,
  branch: ({ ring, free }) => !free && ring !== Q,
  modulo2: ({ ring }) => ring === Z,
  rivals: ({ free }) => free,
  exhaust: ({ free }) => free,
  prime: ({ ring, free }) => free && ring === Z,
  pursuit: ({ ring }) => ring !== Q,
  count: ({ ring, free }) => ring !== Q && !free,
  flat: () => true,
};
const FIRST_VERSION = { pursuit: 3, flat: 4, count: 3 };

const inWords = ({ ring, free }) => `over ${ring.name}${free ? " with a free basis" : ""}`;

function allow(model, rule) {
  if (!RULE_IS_ALLOWED[rule](model)) must(false, `the rule "${rule}" is not allowed ${inWords(model)}`);
  if (model.version < (FIRST_VERSION[rule] ?? 1)) must(false, `the rule "${rule}" needs version ${FIRST_VERSION[rule]}`);
}

// Looks at every depth for a rule that the model forbids and for a huge gain, before any work is done.
function screen(model, value) {
  if (typeof value !== "object" || value === null) return;
  if (isObject(value)) {
    for (const member of Object.keys(value)) if (has(RULE_IS_ALLOWED, member)) allow(model, member);
    if (has(value, "gain")) integer(value.gain, "gain", has(value, "pursuit") || has(value, "flat") ? 1 : 2, MOST_GAIN);
  }
  for (const inner of Object.values(value)) screen(model, inner);
}

// Point 1 of the claim.
function reduceModulo2(model, { inputs, rows }) {
  allow(model, "modulo2");
  return [{ ...model, ring: GF2 }, { inputs, rows: rows.map((row) => reduced(GF2, row, 2)) }];
}

// Point 2 of the claim. Returns the new M and the shift.
function transposeTargets(model, map) {
  allow(model, "transposed");
  const { inputs, ids } = Instance.of(model.ring, map);
  const targets = { inputs, rows: map.rows.map((row, r) => (ids[inputs + r] === inputs + r + 1 ? row : ZERO)) };
  return [transpose(model.ring, targets), offsetOf(model, targets)];
}

// Returns d(M) + excess - shift.
function checkEvidence(model, map, evidence) {
  object(evidence, ["modulo2", "transposed", "excess", "steps"], ["branch"]);
  const { modulo2, transposed, excess, ...proof } = evidence;
  must(typeof modulo2 === "boolean" && typeof transposed === "boolean", "modulo2 and transposed must be true or false");
  integer(excess, "excess", 0, MOST_GAIN);
  let shift = 0;
  if (model.ring === Q) map = { inputs: map.inputs, rows: map.rows.map(primitive) };
  if (modulo2) [model, map] = reduceModulo2(model, map);
  if (transposed) [map, shift] = transposeTargets(model, map);
  screen(model, proof);
  if (list(proof.steps, "steps").length === 0 && !has(proof, "branch")) checkRest(excess);
  else if (model.free) proveWithFreeBasis(model.ring, map, proof.steps, excess, new Meter(map));
  else if (isSoleCount(proof)) checkRest(excess - at("step 0", () => checkCount(Instance.of(model.ring, map), proof.steps[0], new Meter(map))));
  else prove(Instance.of(model.ring, map), proof, excess, [], new Meter(map), 0);
  return floorOf(model, map) + excess - shift;
}

class Meter {
  constructor({ inputs, rows }) {
    const vectors = inputs + rows.length;
    afford(vectors, LIMIT.vectors, "vectors");
    afford(vectors * inputs, LIMIT.coordinates, "coordinates");
    this.passes = budget(LIMIT.passWork / (vectors * (inputs + 32)), "passes");
    this.lookUps = budget(LIMIT.lookUps, "look-ups");
  }
}

// ---- evidence.md: instances
// An id stands for a signed direction: k + 1 for vector k if no earlier vector has its direction,
// -(k + 1) for the negative of that vector, and 0 for zero. Over GF(2) and Q an id's sign makes no difference.

function append(lists, key, item) {
  if (lists.has(key)) lists.get(key).push(item);
  else lists.set(key, [item]);
}

class Instance {
  // For each column i that is still in use, vector `frame.units[i]` is `frame.scale` times its unit vector.
  // No coordinate may pass `frame.largest`. An instance that only sorts vectors by direction needs no frame.
  constructor(ring, inputs, vectors, frame) {
    Object.assign(this, { ring, inputs, vectors, frame, directions: [], byPrint: new Map() });
    this.ids = vectors.map((v, k) => (isZero(v) ? 0 : this.find(v) || this.enter(v, k + 1)));
  }

  static of(ring, { inputs, rows }) {
    const units = Array.from({ length: inputs }, (_, column) => column);
    const frame = { units, scale: 1, largest: ring === Q ? LIMIT.wideCoordinate : LIMIT.coordinate };
    return new Instance(ring, inputs, units.map((column) => unit(ring, column)).concat(rows), frame);
  }

  enter(v, id) {
    const key = this.ring.key(v), print = this.ring.unsigned(key.print);
    this.byPrint.set(print, { id, key, next: this.byPrint.get(print) });
    this.directions.push(id);
    return id;
  }

  // The id of v, or 0 if v has no direction of this instance.
  find(v) {
    const key = this.ring.key(v);
    for (let entry = this.byPrint.get(this.ring.unsigned(key.print)); entry; entry = entry.next) {
      const relative = relativeSign(key, entry.key);
      if (relative) return relative * entry.id;
    }
    return 0;
  }

  // The first vector of an id's direction.
  first(id) {
    return this.vectors[Math.abs(id) - 1];
  }

  // Over Z and GF(2): the vector a + b, its print up to sign, and its id or 0.
  plus(a, b) {
    return combine(this.ring, Math.sign(a), this.first(a), Math.sign(b), this.first(b));
  }

  printOfSum(a, b) {
    return this.ring.unsigned(this.ring.print(Math.sign(a), this.first(a).print, Math.sign(b), this.first(b).print));
  }

  sum(a, b) {
    return this.byPrint.has(this.printOfSum(a, b)) ? this.find(this.plus(a, b)) : 0;
  }

  // Sorts these non-zero vectors, given by number + 1, into lists that share a direction.
  byDirection(places = this.ids.map((_, k) => k + 1)) {
    const lists = new Map();
    for (const place of places) {
      const direction = Math.abs(this.ids[place - 1]);
      if (direction !== 0) append(lists, direction, place);
    }
    return lists;
  }

  // Within one step of `steps`, this text fixes the instance.
  zeroSet() {
    return this.ids.map((id) => (id ? "x" : "0")).join("");
  }

  number(value) {
    return integer(value, "a vector's number", 0, this.vectors.length - 1);
  }

  with(more) {
    return new Instance(this.ring, this.inputs, this.vectors.concat(more), this.frame);
  }

  sendToZero(numbers, meter) {
    let { vectors, frame } = this;
    for (const number of numbers) {
      if (isZero(vectors[number])) continue;
      meter.passes(1);
      const { pivot, image } = projection(this.ring, vectors[number]);
      [vectors, frame] = divideByCommonDivisor(this.ring, vectors.map(image), { ...frame, scale: times(frame.scale, pivot) });
    }
    return vectors === this.vectors ? this : new Instance(this.ring, this.inputs, vectors, frame);
  }
}

// The linear map v -> z[p]·v - v[p]·z, for z or -z, whichever has a positive pivot z[p].
function projection(ring, z) {
  const least = z.values.reduce((best, value, i) => (abs(value) < abs(z.values[best]) ? i : best), 0);
  const [p, pivot] = [z.columns[least], abs(z.values[least])];
  const image = (v) => {
    const i = v.columns.indexOf(p);
    if (i >= 0) return combine(ring, pivot, v, z.values[least] < 0 ? v.values[i] : -v.values[i], z);
    return pivot === 1 ? v : combine(ring, pivot, v, 0, ZERO);
  };
  return { p, pivot, image };
}

function divideByCommonDivisor(ring, vectors, frame) {
  const divisor = vectors.reduce((common, v) => (common === 1 ? 1 : commonDivisor(common, v.values)), frame.scale);
  const divide = (value) => bounded(divideEvenly(value, divisor), frame.largest);
  const divided = divisor === 1 ? vectors : vectors.map((v) => vector(ring, v.columns, v.values.map(divide)));
  return [divided, { ...frame, scale: divide(frame.scale) }];
}

// Calls visit(a, b) for each triangle z = a + b, or over Q z = αa + βb.
function forTrianglesAt(instance, z, visit) {
  if (instance.ring === Q) return forRationalTrianglesAt(instance, z, visit);
  for (const direction of instance.directions) for (const side of instance.ring.signs) {
    const a = side * direction, b = instance.sum(z, -a);
    if (Math.abs(b) >= direction) visit(a, b);
  }
}

// ---- evidence.md: proofs

const checkRest = (excess) => must(excess <= 0, `the steps fall short of the excess by ${excess}`);

function prove(instance, proof, excess, forbidden, meter, depth) {
  const branches = has(proof, "branch");
  list(proof.steps, "steps").forEach((step, i) => at(`step ${i}`, () => {
    const { gain, named } = checkOuterStep(instance, step, i === 0, meter);
    excess -= gain;
    if (branches || i < proof.steps.length - 1) instance = instance.sendToZero(named, meter);
    forbidden = [];
  }));
  if (!branches) return checkRest(excess);
  must(excess >= 1, "a branch follows steps that leave nothing to prove");
  checkBranch(instance, proof.branch, excess, forbidden, meter, depth + 1);
}

// ---- evidence.md: steps
// A triangle is three ids, whose vectors sum to zero except over Q. A set of triangles is a Map, keyed by their directions.
// All of one step of `steps` has one scope: its shared steps, what is remembered of them, and the numbers it names.

// Checks one step of `steps`, and returns its gain and the numbers that it names.
function checkOuterStep(instance, step, isFirst, meter) {
  const shared = has(step, "shared") ? list(step.shared, "shared") : [];
  const scope = { meter, shared, remembered: [], keep: budget(LIMIT.kept, "remembered triangles"), named: new Set() };
  must(!has(step, "exhaust") && !has(step, "prime"), "exhaust and prime are allowed only as the sole step");
  must(!has(step, "count"), "count is allowed only as the sole step, with no branch");
  let gain = 0;
  if (has(step, "zero")) name(instance, object(step, ["zero"]).zero, "zero", scope);
  else if (has(step, "rivals")) gain = checkRivals(instance, step, isFirst, scope);
  else if (has(step, "pursuit")) gain = checkPursuit(instance, step, scope);
  else if (has(step, "flat")) gain = checkFlat(instance, step, scope);
  else gain = checkStep(instance, step, scope, shared.length, 0).gain;
  must(shared.every((_, k) => scope.remembered[k]), "a shared step is not used");
  return { gain, named: scope.named };
}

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

// Returns the ids of the members.
function checkMembers(instance, numbers) {
  const members = numbers.map((number) => instance.ids[number]);
  must(members.length > 0 && !members.includes(0), "there must be members, and none may be zero");
  must(new Set(members.map(Math.abs)).size === members.length, "two members have one direction");
  return members;
}

function assumeAtMembers(instance, members, isAssumed, triangles, meter) {
  meter.passes(members.length);
  for (const z of members) forTrianglesAt(instance, z, (a, b) => {
    if (instance.ring === Q) meter.lookUps(1);
    if (isAssumed(z, a, b)) assume(triangles, [-z, a, b]);
  });
}

// `usable` is the number of shared steps that this step may refer to. `depth` counts the splits around it.
function checkStep(instance, step, scope, usable, depth) {
  const kind = has(step, "loose") ? "loose" : "blocked";
  const splits = has(step, "split");
  const required = [kind, ...(kind === "loose" ? ["weights"] : []), ...(splits ? ["gain", "split"] : [])];
  object(step, required, splits && depth === 0 ? ["shared"] : []);
  const members = checkMembers(instance, name(instance, step[kind], kind, scope));
  const isAssumed = kind === "loose" ? checkLoose(instance, step) : checkBlocked(instance, members);
  const triangles = depth === 0 ? null : new Map();
  assumeAtMembers(instance, members, isAssumed, triangles, scope.meter);
  if (!splits) return { gain: 1, triangles };
  afford(depth + 1, LIMIT.depth, "splits inside splits");
  list(step.split, "split").forEach((part, i) => {
    at(`part ${i}`, () => checkPart(instance, part, step.gain, triangles, scope, usable, depth + 1));
  });
  const covered = new Set(step.split.flatMap((part) => part.zero));
  must(step[kind].every((number) => covered.has(number)), "a member is in the zero list of no part");
  return { gain: step.gain, triangles };
}

// This and checkLoose return a function that tells whether the step assumes the triangle (z, a, b) at its member z.
function checkBlocked(instance, members) {
  must(members.every((id) => Math.abs(id) > instance.inputs), "a blocked member has an input direction");
  const directions = new Set(members.map(Math.abs));
  return (z, a, b) => !directions.has(Math.abs(a)) && !directions.has(Math.abs(b));
}

function checkLoose(instance, { loose, weights }) {
  const { ring, ids, vectors } = instance;
  const members = new Map(list(weights, "weights", loose.length).map((weight, i) => (
    [Math.abs(ids[loose[i]]), { z: vectors[loose[i]], weight: nonZeroInteger(ring, weight, "a weight") }]
  )));
  // w on each vector, by number. One with the direction of a member z is λz, and λ shows in the first coordinate.
  const w = ids.map((id, k) => {
    const member = members.get(Math.abs(id));
    return member ? times(member.weight, ratio(vectors[k].values[0], member.z.values[0])) : 0;
  });
  must(!isLinear(instance, w), "the weights are linear");
  if (ring === Q) return (z, a, b) => breaksRationalWeights(instance, w, z, a, b);
  const plus = (a, b) => ring.linear(Math.sign(a), w[Math.abs(a) - 1], Math.sign(b), w[Math.abs(b) - 1]);
  return (z, a, b) => ring.linear(1, plus(a, b), -Math.sign(z), w[Math.abs(z) - 1]) !== 0;
}

function isLinear({ ring, vectors, frame: { units, scale } }, w) {
  const extended = (v) => v.columns.reduce((sum, column, i) => ring.linear(1, sum, v.values[i], w[units[column]]), 0);
  return vectors.every((v, k) => ring.linear(scale, w[k], -1, extended(v)) === 0);
}

// Points 1 to 4 of a split. It adds to `assumed`.
function checkPart(instance, part, gain, assumed, scope, usable, depth) {
  name(instance, object(part, ["zero", "cases"]).zero, "zero", scope);
  scope.meter.passes(1);
  scope.meter.lookUps(part.zero.length + list(part.cases, "cases").length);
  const quotient = instance.sendToZero(part.zero, scope.meter);
  const check = caseChecker(quotient, scope, usable, depth);
  const reviversOf = tracer(instance, quotient, assumed, scope.meter);
  const cases = part.cases.map((entry, j) => at(`case ${j}`, () => {
    const result = check(entry);
    return { gain: result.gain, revivers: reviversOf(result.triangles) };
  }));
  checkLandings(gain, cases, scope.meter);
}

// Point 2 of a split. Returns a function that checks a case in this instance.
// A shared step is checked once for each set of zero vectors.
function caseChecker(instance, scope, usable, depth) {
  let zeros;
  return (entry) => {
    if (typeof entry !== "number") return checkStep(instance, entry, scope, usable, depth);
    const k = integer(entry, "the number of a shared step", 0, usable - 1);
    zeros ??= instance.zeroSet();
    const results = (scope.remembered[k] ??= new Map());
    if (!results.has(zeros)) {
      const result = at(`shared ${k}`, () => checkStep(instance, scope.shared[k], scope, k, depth));
      scope.keep(1 + result.triangles.size);
      results.set(zeros, result);
    }
    return results.get(zeros);
  };
}

// Point 3 of a split, for one corner of a new triangle whose other corners are j and k. Returns whether it is lone.
function traceCorner(old, quotient, sources, [corner, j, k], assumed, meter) {
  const [lefts, rights] = [sources.get(Math.abs(j)), sources.get(Math.abs(k))];
  const withImage = (id, image) => Math.sign(image) * Math.sign(quotient.ids[id - 1]) * id;
  meter.lookUps(lefts.length * rights.length);
  let lone = false;
  for (const left of lefts) for (const right of rights) {
    const a = withImage(left, j), b = withImage(right, k);
    const c = old.ring === Q ? rationalThirdCorner(old, quotient, a, b, corner) : old.sum(a, b);
    if (c) assume(assumed, [a, b, -c]);
    else lone = true;
  }
  return lone;
}

// Returns a function from a case's triangles to its revivers, which traces each triangle once.
// A reviver is a pair of directions, and {c} is written [c, c].
function tracer(old, quotient, assumed, meter) {
  let sources;
  const traced = new Map();
  const trace = (corners) => corners.flatMap((corner, i) => {
    const [j, k] = [corners[(i + 1) % 3], corners[(i + 2) % 3]];
    sources ??= quotient.byDirection(old.directions);
    const pair = [Math.abs(j), Math.abs(k)].sort((x, y) => x - y);
    const lone = traceCorner(old, quotient, sources, [corner, j, k], assumed, meter);
    return lone ? [pair, [Math.abs(corner), Math.abs(corner)]] : [pair];
  });
  return (triangles) => {
    meter.lookUps(triangles.size);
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

// ---- evidence.md: branch

function checkBranch(instance, cases, excess, forbidden, meter, depth) {
  afford(depth, LIMIT.depth, "branches inside branches");
  meter.passes(instance.directions.length + list(cases, "branch").length);
  const sums = cases.map((entry, i) => at(`branch case ${i}`, () => {
    const [left, side, right] = list(object(entry, ["sum", "steps"], ["branch"]).sum, "sum", 3);
    const [u, v] = [left, right].map((number) => instance.vectors[instance.number(number)]);
    return combine(instance.ring, 1, u, sign(side), v);
  }));
  checkCandidates(instance, forbidden, sums);
  cases.forEach((entry, i) => {
    at(`branch case ${i}`, () => prove(instance.with([sums[i]]), entry, excess - 1, forbidden, meter, depth));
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

// ---- evidence.md: pursuit
// A signed piece is its id at the start, and over GF(2) always positive. A tie is a list of two or three of them.
// A set of ties is a Map, keyed by their pieces: in one instance those fix the signs, as they do for a triangle.
// `remembered` has, for each set of zero vectors, the ties of each move that was checked there.

function checkPursuit(start, step, scope) {
  const moves = [];
  list(object(step, ["pursuit", "gain"]).pursuit, "pursuit").forEach((move, k) => {
    moves.push(at(`move ${k}`, () => readMove(start, move, moves, scope)));
  });
  must(moves.length > 0, "there must be a move");
  must(new Set(moves.flatMap((move) => move.then.flat())).size === moves.length - 1, "a move is no case of a later one");
  equal(step.gain, moves.at(-1).gain, "gain");
  checkMove({ ...scope, start, moves, remembered: new Map() }, new Pieces(start, start.directions), moves.at(-1), 0);
  return step.gain;
}

// Checks all of a move that is the same in every quotient.
function readMove(start, move, earlier, scope) {
  const kind = has(move, "loose") ? "loose" : "blocked";
  object(move, kind === "loose" ? [kind, "weights"] : [kind], ["then"]);
  const members = checkMembers(start, name(start, move[kind], kind, scope));
  const then = has(move, "then") ? list(move.then, "then", members.length) : [];
  let least = then.length > 0 ? Infinity : 0;
  for (const cases of then) {
    must(list(cases, "the cases of a member").length > 0, "a member has no case");
    for (const k of cases) least = Math.min(least, earlier[integer(k, "the number of a move", 0, earlier.length - 1)].gain);
  }
  return { members, then, gain: 1 + least, ...(kind === "loose" ? looseMove(start, members, move.weights) : blockedMove(start, members)) };
}

// The pieces, as they stand in one instance. `twins` has the live ones of each direction.
class Pieces {
  constructor(instance, pieces) {
    Object.assign(this, { instance, minus: instance.ring.signs.at(-1), twins: instance.byDirection(pieces) });
  }

  isLive(piece) {
    return this.instance.ids[Math.abs(piece) - 1] !== 0;
  }

  // The signed pieces whose vector is minus that of this id.
  opposite(id) {
    return this.twins.get(Math.abs(id)).map((piece) => (this.instance.ids[piece - 1] === id ? this.minus * piece : piece));
  }

  // Calls visit(tie) once for each tie with the corner +z.
  forTiesAt(z, visit) {
    const id = this.instance.ids[z - 1];
    for (const twin of this.opposite(id)) if (Math.abs(twin) !== z) visit([z, twin]);
    forTrianglesAt(this.instance, id, (a, b) => {
      const seconds = this.opposite(b);
      for (const p of this.opposite(a)) for (const q of seconds) if (a !== b || p <= q) visit([z, p, q]);
    });
  }
}

// `ties` is null for the last move, which may assume none.
function assumeTie(ties, tie) {
  if (!ties) must(false, `it assumes that the tie of vectors ${tie.map((piece) => Math.abs(piece) - 1).join(", ")} is no gate`);
  const [a, b, c = 0] = tie.map(Math.abs).sort((x, y) => x - y);
  ties.set((c * 2 ** 16 + b) * 2 ** 16 + a, tie);
  afford(ties.size, LIMIT.kept, "assumed ties");
}

// Returns the ties that the move assumes. `depth` counts the moves around it.
function checkMove(pursuit, pieces, { members, then, assumes, weightOf }, depth) {
  const { start, meter } = pursuit, ties = depth === 0 ? null : new Map();
  afford(depth, LIMIT.moveDepth, "moves inside moves");
  meter.passes(members.length + then.length);
  must(members.every((piece) => pieces.isLive(piece)), "a member is not live");
  if (weightOf) must(!isLinear(pieces.instance, start.ids.map(weightOf)), "the weights are linear");
  for (const member of members) pieces.forTiesAt(Math.abs(member), (tie) => {
    meter.lookUps(1);
    if (assumes(tie)) assumeTie(ties, tie);
  });
  then.forEach((cases, i) => checkCases(pursuit, pieces, Math.abs(members[i]), cases, ties, depth + 1));
  return ties;
}

// This and looseMove give a function that tells whether the move assumes a tie whose first corner is a member.
function blockedMove(start, members) {
  const meetsNoOtherMember = checkBlocked(start, members);
  return { assumes: ([z, a, b = 0]) => meetsNoOtherMember(z, a, b) };
}

function looseMove({ ring }, members, weights) {
  const onPiece = new Map(list(weights, "weights", members.length).map((weight, i) => (
    [Math.abs(members[i]), Math.sign(members[i]) * nonZeroInteger(ring, weight, "a weight")]
  )));
  const weightOf = (piece) => Math.sign(piece) * (onPiece.get(Math.abs(piece)) ?? 0);
  return { weightOf, assumes: (tie) => sumOver(ring, tie, weightOf) !== 0 };
}

const sumOver = (ring, tie, valueOf) => tie.reduce((sum, corner) => ring.linear(1, sum, 1, valueOf(corner)), 0);

// Points 1 to 3 of a move, for its member z. It adds to `assumed`.
function checkCases(pursuit, old, z, cases, assumed, depth) {
  const { start, meter } = pursuit;
  const quotient = new Pieces(old.instance.sendToZero([z - 1], meter), start.directions);
  const line = new Line(old, z, start.directions.filter((piece) => old.isLive(piece) && !quotient.isLive(piece)));
  const tiesOf = moveChecker(pursuit, quotient, depth);
  let spoilingAll;
  for (const k of cases) {
    const [ties, spoiling] = [tiesOf(k), new Set()];
    meter.lookUps(1 + ties.size);
    for (const tie of ties.values()) {
      if (tie.length === 2) meter.lookUps(line.vanishing.length);
      traceTie(line, tie, assumed);
      for (const landing of reviving(line, tie)) spoiling.add(landing);
    }
    spoilingAll = (spoilingAll ?? [...spoiling]).filter((landing) => spoiling.has(landing));
  }
  if (spoilingAll.length > 0) must(false, `the landing ${spelt(spoilingAll[0])} spoils all cases of vector ${z - 1}`);
}

const spelt = (landing) => (typeof landing === "string" ? landing : `${landing < 0 ? "-" : "+"}${Math.abs(landing) - 1}`);

// Point 1 of a move. Returns a function from a case to the ties that it assumes in this quotient.
function moveChecker(pursuit, quotient, depth) {
  const zeros = quotient.instance.zeroSet(), results = pursuit.remembered.get(zeros) ?? new Map();
  pursuit.remembered.set(zeros, results);
  return (k) => {
    if (!results.has(k)) {
      results.set(k, at(`move ${k}`, () => checkMove(pursuit, quotient, pursuit.moves[k], depth)));
      pursuit.keep(1 + results.get(k).size);
    }
    return results.get(k);
  };
}

// The old multiples of z. Each is told by one coordinate, its level, in a column where z is not zero.
class Line {
  constructor({ instance, minus }, z, vanishing) {
    Object.assign(this, { ring: instance.ring, instance, minus, vanishing, column: instance.first(z).columns[0], byLevel: new Map() });
    for (const piece of vanishing) for (const side of this.ring.signs) append(this.byLevel, this.level(side * piece), side * piece);
    this.z = this.level(z);
    this.hasTwin = this.vanishingAt(this.z).length > 1;
  }

  level(piece) {
    const { columns, values } = this.instance.first(piece), value = values[columns.indexOf(this.column)] ?? 0;
    return piece < 0 ? -value : value;
  }

  sum(tie) {
    return sumOver(this.ring, tie, (corner) => this.level(corner));
  }

  // The signed vanishing pieces of this level.
  vanishingAt(level) {
    return this.byLevel.get(level) ?? [];
  }
}

// Point 2 of a move.
function traceTie(line, tie, assumed) {
  const s = line.sum(tie);
  if (s === 0) assumeTie(assumed, tie);
  if (tie.length === 2) for (const q of line.vanishingAt(times(line.minus, s))) assumeTie(assumed, [...tie, q]);
}

// Point 3 of a move: the landings that revive a tie.
function reviving(line, tie) {
  const { ring, z } = line, s = line.sum(tie), isShort = tie.length === 2;
  const landings = !isShort ? [] : s !== 0 ? ["line"] : line.hasTwin ? ["origin"] : [];
  for (const side of ring.signs) {
    const rest = ring.linear(1, s, -side, z);
    const fits = rest === 0 || (isShort && line.vanishingAt(rest).length > 0);
    for (const y of tie) {
      if (fits || (tie.indexOf(y) !== tie.lastIndexOf(y) && s === times(2 * side, z))) landings.push(side * y);
    }
  }
  return landings;
}

// ---- evidence.md: count

const isSoleCount = (proof) => proof.steps.length === 1 && has(proof.steps[0], "count") && !has(proof, "branch");

// Returns the gain.
function checkCount(instance, step, meter) {
  const e = integer(object(step, ["count"]).count, "count", 1, MOST_GAIN) - 1;
  const lonely = lonelyDirections(instance, meter);
  const largest = degreesOf(instance, lonely, meter).sort((x, y) => y - x).slice(0, e);
  const served = largest.reduce((sum, degree) => sum + degree, instance.ring === GF2 ? (e * (e - 1)) / 2 : e * e);
  must(served < lonely.length, `${e} auxiliaries may serve all ${lonely.length} lonely directions`);
  return e + 1;
}

// Point 1 of a count.
function lonelyDirections(instance, meter) {
  meter.passes(instance.directions.length);
  const inTriangles = new Set();
  for (const z of instance.directions) forTrianglesAt(instance, z, () => inTriangles.add(z));
  return instance.directions.filter((id) => id > instance.inputs && !inTriangles.has(id));
}

// Point 2 of a count: all degrees but those of 0. Only the sums of one print are written out at a time.
function degreesOf(instance, lonely, meter) {
  const { ring, directions } = instance, pairsByPrint = new Map();
  afford(lonely.length * directions.length, LIMIT.countPairs, "sums to count");
  meter.passes(2 * lonely.length);
  for (const t of lonely) for (const a of directions) for (const side of ring.signs) {
    const isZeroSum = a === t && side === ring.signs.at(-1);
    if (!isZeroSum) append(pairsByPrint, instance.printOfSum(t, side * a), [t, side * a]);
  }
  return [...pairsByPrint.values()].flatMap((pairs) => {
    if (pairs.length === 1) return 1;
    const sums = new Instance(ring, 0, pairs.map(([t, a]) => instance.plus(t, a)));
    return [...sums.byDirection().values()].map((places) => new Set(places.map((place) => pairs[place - 1][0])).size);
  });
}

// ---- evidence.md: flat

// Returns the gain. A survivor is given by its number + 1, and one of each old direction is enough.
function checkFlat(old, step, scope) {
  const { ring, frame: { units } } = old;
  const quotient = old.sendToZero(name(old, object(step, ["flat", "gain"]).flat, "flat", scope), scope.meter);
  const inUse = [...units.keys()].filter((column) => old.vectors[units[column]].columns.includes(column));
  const pivots = inUse.filter((column) => !quotient.vectors[units[column]].columns.includes(column));
  const emptied = inUse.filter((column) => isZero(quotient.vectors[units[column]]));
  scope.meter.passes(pivots.length + 2);
  const survivors = old.directions.filter((v) => quotient.ids[v - 1] !== 0);
  const differences = survivors.flatMap((v) => {
    const u = Math.abs(quotient.ids[v - 1]);
    return u === v ? [] : combine(ring, quotient.first(u).values[0], old.first(v), -quotient.first(v).values[0], old.first(u));
  });
  const [r, x] = [pivots.length, rankInColumns(ring, differences, pivots)];
  const l = emptied.length - rankInColumns(ring, survivors.map((v) => old.first(v)), emptied);
  must(step.gain <= r - x - l, `the gain is above r - x - l = ${r} - ${x} - ${l}`);
  return step.gain;
}

// The rank of the vectors' coordinates in these columns, found by sending them to zero in turn.
function rankInColumns(ring, vectors, columns) {
  const [field, kept] = [ring === GF2 ? GF2 : Q, new Set(columns)];
  let rest = vectors.map((v) => vector(field, v.columns.filter((c) => kept.has(c)), v.values.filter((_, i) => kept.has(v.columns[i]))));
  for (let found = 0; ; found++) {
    rest = rest.filter((v) => !isZero(v)).map(field.key);
    if (rest.length === 0) return found;
    rest = rest.map(projection(field, rest[0]).image);
  }
}

// ---- evidence.md: over Q

function forPairs(items, visit) {
  for (let i = 0; i < items.length; i++) for (let j = 0; j < i; j++) visit(items[j], items[i]);
}

// Directions lie on a line with z if their images share a direction. One with v[p] = 0 is its own image.
function forRationalTrianglesAt(instance, z, visit) {
  const keyOf = (id) => Q.key(instance.first(id));
  const { p, image } = projection(Q, keyOf(z));
  const moved = instance.directions.filter((id) => keyOf(id).columns.includes(p));
  const images = new Instance(Q, 0, moved.map((id) => image(keyOf(id))));
  for (const [direction, places] of images.byDirection()) {
    const unmoved = Math.abs(instance.find(images.first(direction)));
    forPairs([...places.map((place) => moved[place - 1]), ...(unmoved ? [unmoved] : [])], visit);
  }
}

// Of u and v, whose images under some linear map are non-zero and share a direction, the combination that it sends to zero.
const cancelling = (u, v, imageOfU, imageOfV) => combine(Q, imageOfV.values[0], u, -imageOfU.values[0], v);

// Whether w(z) differs from α·w(a) + β·w(b). It does exactly if the corners are independent with w as one more coordinate.
function breaksRationalWeights(instance, w, z, a, b) {
  const weight = (id) => w[Math.abs(id) - 1];
  if (weight(a) === 0 && weight(b) === 0) return true;
  const lifted = [z, a, b].map((id) => primitive(combine(Q, 1, instance.first(id), weight(id), unit(Q, instance.inputs))));
  return independentRows(Q, lifted).length === 3;
}

// The old direction in the plane of a and b whose image has the direction of `corner`, or 0.
function rationalThirdCorner(old, quotient, a, b, corner) {
  const { image } = projection(Q, quotient.first(corner));
  return old.find(cancelling(old.first(a), old.first(b), image(quotient.first(a)), image(quotient.first(b))));
}

// ---- evidence.md: with a free basis

// Writes each row in k independent ones. Columns past the map's record which multiples of them the elimination took:
// reducing (row, 0, 1) by the vectors (chosen row j, -unit j, 0) leaves (0, t · coordinates, t).
function freeInstance(ring, { inputs, rows }, meter) {
  const field = ring === GF2 ? GF2 : Q;
  const chosen = independentRows(field, rows), last = inputs + chosen.length;
  meter.passes(chosen.length);
  const echelon = new Echelon(field);
  chosen.forEach((r, j) => echelon.add(combine(field, 1, rows[r], -1, unit(field, inputs + j))));
  const solved = rows.map((row) => echelon.reduce(combine(field, 1, row, 1, unit(field, last))));
  const scale = solved.map(({ values }) => abs(values.at(-1))).reduce(lcm, 1);
  const vectors = solved.map(({ columns, values }) => {
    const factor = divideEvenly(scale, values.at(-1));
    return vector(ring, columns.slice(0, -1).map((column) => column - inputs), values.slice(0, -1).map((value) => times(factor, value)));
  });
  const frame = { units: chosen.map((r) => inputs + r), scale, largest: LIMIT.wideCoordinate };
  return new Instance(ring, inputs, new Array(inputs).fill(ZERO).concat(vectors), frame);
}

function proveWithFreeBasis(ring, map, steps, excess, meter) {
  const sole = steps.length === 1 ? steps[0] : null;
  if (has(sole, "prime")) return checkRest(excess - at("step 0", () => checkPrime(map, sole)));
  const instance = freeInstance(ring, map, meter);
  if (has(sole, "exhaust")) return checkRest(excess - at("step 0", () => checkExhaust(instance, sole, meter)));
  prove(instance, { steps }, excess, [], meter, 0);
}

// Each of the three steps returns its gain.
function checkRivals(instance, step, isFirst, scope) {
  must(isFirst, "rivals are allowed only as the first step");
  const lists = list(object(step, ["rivals"]).rivals, "rivals").map((numbers) => name(instance, numbers, "a rival", scope));
  const all = checkMembers(instance, lists.flat());
  must(rank(instance.ring, all.map((id) => instance.first(id))) < lists.length, "the rivals' rank is not below their number");
  for (const numbers of lists) {
    const members = checkMembers(instance, numbers);
    assumeAtMembers(instance, members, checkBlocked(instance, members), null, scope.meter);
  }
  return 1;
}

function checkExhaust(instance, step, meter) {
  const gain = oneOf(object(step, ["exhaust"]).exhaust, "exhaust", [1, 2]);
  const triangles = trianglesAt(instance, instance.directions, meter);
  must(isRefuted(instance, triangles, meter), "the instance is not refuted");
  if (gain === 1) return gain;
  for (const x of instance.ring === Q ? rationalCrossings(instance, meter) : crossings(instance, meter)) {
    const wider = instance.with([x]);
    must(isRefuted(wider, triangles.concat(trianglesAt(wider, [wider.vectors.length], meter)), meter), "a crossing is not refuted");
  }
  return gain;
}

// The triangles at these directions, each once, as lists of distinct directions.
function trianglesAt(instance, directions, meter) {
  const triangles = new Map();
  assumeAtMembers(instance, directions, () => true, triangles, { passes: meter.passes, lookUps: () => {} });
  return [...triangles.values()].map((corners) => [...new Set(corners.map(Math.abs))]);
}

// A state is refuted if no state that point 3 leads to from it has s >= 0 and an empty core. T holds places in `triangles`.
function isRefuted(instance, triangles, meter) {
  const [seen, waiting] = [new Set(), []];
  const survives = (T, s) => {
    meter.lookUps(instance.directions.length + T.length);
    const { core, degrees } = coreOf(instance, triangles, T);
    const key = `${s} ${core}`;
    if (!seen.has(key)) waiting.push({ core, s, corners: instance.directions.filter((id) => degrees[id] >= 2).map((id) => [id, degrees[id]]) });
    seen.add(key);
    return core.length === 0;
  };
  const start = triangles.length - (instance.directions.length - instance.frame.units.length);
  if (start >= 0 && survives([...triangles.keys()], start)) return false;
  while (waiting.length > 0) {
    const { core, s, corners } = waiting.pop();
    for (const [id, j] of corners) {
      if (s - (j - 1) >= 0 && survives(core.filter((t) => !triangles[t].includes(id)), s - (j - 1))) return false;
    }
  }
  return true;
}

// Point 1. `degrees` counts the triangles left at each direction. Where that is 1, the sum of their places is that one's.
function coreOf(instance, triangles, T) {
  const [degrees, sums] = [new Int32Array(instance.vectors.length + 1), new Float64Array(instance.vectors.length + 1)];
  const count = (t, change) => triangles[t].forEach((id) => {
    degrees[id] += change;
    sums[id] += change * t;
  });
  for (const t of T) count(t, 1);
  const [removed, unseen] = [new Set(), [...instance.directions]];
  while (unseen.length > 0) {
    const id = unseen.pop(), t = sums[id];
    if (degrees[id] !== 1) continue;
    removed.add(t);
    count(t, -1);
    unseen.push(...triangles[t]);
  }
  return { core: T.filter((t) => !removed.has(t)), degrees };
}

// Over Z and GF(2). A sum is written out only if its print is that of another sum, or half that of a direction.
function crossings(instance, meter) {
  const { ring, directions } = instance;
  meter.passes(directions.length);
  const forSums = (visit) => {
    forPairs(directions, (a, b) => ring.signs.forEach((side) => visit(a, side * b)));
    if (ring === Z) for (const a of directions) visit(a, a);
  };
  const [isRepeated, suspects] = [new Map(), []];
  forSums((a, b) => isRepeated.set(instance.printOfSum(a, b), isRepeated.has(instance.printOfSum(a, b))));
  forSums((a, b) => {
    const print = instance.printOfSum(a, b);
    if (isRepeated.get(print) || instance.byPrint.has(ring.unsigned(ring.print(2, print, 0, 0)))) suspects.push(instance.plus(a, b));
  });
  const sums = new Instance(ring, 0, suspects.filter((x) => !instance.find(x)));
  const isCrossing = ([id, places]) => places.length >= 2 || instance.find(sums.plus(id, id)) !== 0;
  return [...sums.byDirection()].filter(isCrossing).map(([id]) => sums.first(id));
}

// Over Q. Of four directions whose planes meet, a is the first.
function rationalCrossings(instance, meter) {
  const found = [];
  instance.directions.forEach((a, i) => {
    const [later, withoutA] = [instance.directions.slice(i + 1), instance.sendToZero([a - 1], meter)];
    for (const b of later) {
      const quotient = withoutA.sendToZero([b - 1], meter);
      for (const line of quotient.byDirection(later).values()) forPairs(line, (c, d) => {
        const x = cancelling(instance.first(c), instance.first(d), quotient.first(c), quotient.first(d));
        if (instance.find(x)) return;
        meter.passes(1);
        found.push(x);
      });
    }
  });
  const distinct = new Instance(Q, 0, found);
  return distinct.directions.map((id) => distinct.first(id));
}

function checkPrime({ rows }, step) {
  const p = integer(object(step, ["prime"]).prime, "prime", 2, 2 ** 16 - 1);
  for (let divisor = 2; divisor * divisor <= p; divisor++) must(p % divisor !== 0, `${p} is not a prime`);
  const gain = rank(Z, rows) - rankModulo(p, rows);
  must(gain >= 1, `the rank does not drop mod ${p}`);
  return gain;
}

// ---- certificate.md: the factors and the totals

// Returns the figures of the factor's stage, and the multiples of its rows.
function checkFactor(model, map, factor, isOutput) {
  const further = model.version >= 2 ? ["scalings", "conversion"] : [];
  object(factor, ["gates", "outputs", "floor", "upper", "evidence", "lower", ...further]);
  const multiples = matchRows(model, computedMap(model, map, factor, isOutput), map);
  const [offset, scalings] = [isOutput ? offsetOf(model, map) : 0, countScalings(factor)];
  if (model.version >= 2) equal(factor.scalings, scalings, "scalings");
  equal(factor.upper, factor.gates.length - offset, "upper");
  equal(factor.floor, floorOf(model, map), "floor");
  must(integer(factor.lower, "lower", 0, Number.MAX_SAFE_INTEGER) <= factor.upper, "lower is above upper");
  const proved = factor.evidence === null ? 0 : at("evidence", () => checkEvidence(model, map, factor.evidence));
  equal(factor.lower, Math.max(factor.floor, proved), "lower");
  return { lower: factor.lower + offset, upper: factor.gates.length, scalings, multiples };
}

// Checks which members the certificate has, and returns its model, its version and how its rows are matched.
function readModel(certificate) {
  const version = integer(certificate.version, "version", 1, LATEST_VERSION);
  const further = version >= 2 ? ["basis", "rows", "scalings"] : [];
  object(certificate, ["format", "version", "ring", "shape", "maps", "factors", "lower", "upper", "verdict", ...further]);
  const { basis = "fixed", rows = "exact" } = certificate;
  const ring = { Z, GF2, Q }[oneOf(certificate.ring, "ring", version >= 2 ? ["Z", "GF2", "Q"] : ["Z", "GF2"])];
  const free = oneOf(basis, "basis", ["fixed", "free"]) === "free";
  return { version, ring, free, scaled: oneOf(rows, "rows", ["exact", "scaled"]) === "scaled" };
}

function readMaps(ring, written) {
  const names = has(written, "F") ? ["F"] : ["U", "V", "W"];
  at("maps", () => object(written, names));
  const maps = Object.fromEntries(names.map((key) => [key, at(`map ${key}`, () => readMap(ring, written[key]))]));
  must(new Set(names.map((key) => maps[key].rows.length)).size === 1, "U, V and W differ in their number of rows");
  return maps;
}

function checkTotals(certificate, stages) {
  for (const figure of ["lower", "upper", "scalings"]) {
    if (has(certificate, figure)) equal(certificate[figure], stages.reduce((sum, stage) => sum + stage[figure], 0), `the total ${figure}`);
  }
  equal(certificate.verdict, certificate.lower === certificate.upper ? "optimal" : "open", "verdict");
}

function summary({ shape, maps, factors, lower, upper, scalings, verdict }, model) {
  const covered = Object.keys(factors);
  const kind = shape?.join("x") ?? `a bilinear algorithm from ${maps.U?.inputs} and ${maps.V?.inputs} inputs to ${maps.W?.inputs} outputs`;
  const whole = maps.F ? `a ${maps.F.rows.length} by ${maps.F.inputs} linear map` : `${kind} at rank ${maps.U.rows.length}`;
  const subject = covered.length < Object.keys(maps).length ? `stage ${covered[0]} alone of ${whole}` : whole;
  const notes = [...(scalings ? [`${scalings} scalings`] : []), ...(model.scaled ? ["rows matched up to scale"] : [])];
  return [`${subject} ${inWords(model)}: ${lower === upper ? upper : `${lower}..${upper}`} additions, ${verdict}`, ...notes].join("; ");
}

// Returns what the certificate proves, in words.
function checkCertificate(certificate) {
  const model = readModel(certificate);
  const { shape, factors } = certificate;
  const maps = readMaps(model.ring, certificate.maps);
  const covered = Object.keys(at("factors", () => object(factors, [], Object.keys(maps))));
  must(covered.length === 1 || covered.length === Object.keys(maps).length, "factors must cover every map or exactly one");
  must(!model.scaled || (model.ring === Q && covered.length === 3), "scaled rows need the ring Q and the factors U, V and W");
  if (shape !== null) checkBrent(model.ring, shape, maps);
  const stages = covered.map((key) => at(`factor ${key}`, () => checkFactor(model, maps[key], factors[key], key === "W")));
  if (model.scaled) checkMultiples(stages.map((stage) => stage.multiples));
  checkTotals(certificate, stages);
  return summary(certificate, model);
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
