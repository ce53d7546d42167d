#include "upper/program.hpp"

namespace cn122 {

Wire Program::sum(std::vector<Wire>& terms, Random& random) {
  while (terms.size() > 1) {
    std::swap(random.pick(terms), terms.back());
    const Wire last = terms.back();
    terms.pop_back();
    Wire& other = random.pick(terms);
    other = add(other, last);
  }
  return terms.empty() ? zero_wire : terms[0];
}

std::vector<Wire> Program::append(const Program& other) {
  std::vector<Wire> wires, results;
  for (int input = 0; input < inputs; ++input) wires.push_back(wire_to(input));
  for (auto [left, right] : other.gates) wires.push_back(add(rewired(left, wires), rewired(right, wires)));
  for (Wire output : other.outputs) results.push_back(rewired(output, wires));
  return results;
}

Program transposed(const Program& program, Random& random) {
  Program result;
  result.inputs = static_cast<int>(program.outputs.size());
  result.gates.reserve(program.gates.size() + program.outputs.size());

  // The terms of all slots share one array, as linked lists.
  struct Term {
    Wire wire;
    int next;
  };
  std::vector<Term> terms;
  terms.reserve(2 * program.gates.size() + program.outputs.size());
  std::vector<int> first(program.inputs + program.cost(), -1);
  auto contribute = [&](Wire reader, Wire term) {
    if (is_zero(reader) || is_zero(term)) return;
    terms.push_back({negated(term, is_negated(reader)), first[node_of(reader)]});
    first[node_of(reader)] = static_cast<int>(terms.size()) - 1;
  };
  std::vector<Wire> gathered;
  auto total = [&](int slot) {
    gathered.clear();
    for (int at = first[slot]; at >= 0; at = terms[at].next) gathered.push_back(terms[at].wire);
    return result.sum(gathered, random);
  };

  for (int row = 0; row < result.inputs; ++row) contribute(program.outputs[row], wire_to(row));
  for (int gate = program.cost() - 1; gate >= 0; --gate) {
    const Wire sum = total(program.inputs + gate);
    for (Wire operand : program.gates[gate]) contribute(operand, sum);
  }
  for (int input = 0; input < program.inputs; ++input) result.outputs.push_back(total(input));
  return result;
}

}  // namespace cn122
