#include "upper/program.hpp"

namespace cn122 {

template <class Term>
Term BasicProgram<Term>::sum(std::vector<Term>& terms, Random& random) {
  while (terms.size() > 1) {
    std::swap(random.pick(terms), terms.back());
    const Term last = terms.back();
    terms.pop_back();
    Term& other = random.pick(terms);
    other = add(other, last);
  }
  return terms.empty() ? zero_wire : terms[0];
}

template <class Term>
std::vector<Term> BasicProgram<Term>::append(const BasicProgram& other) {
  std::vector<Term> wires, results;
  for (int input = 0; input < inputs; ++input) wires.push_back(wire_to(input));
  for (auto [left, right] : other.gates) wires.push_back(add(rewired(left, wires), rewired(right, wires)));
  for (Term output : other.outputs) results.push_back(rewired(output, wires));
  return results;
}

template <class Term>
BasicProgram<Term> transposed(const BasicProgram<Term>& program, Random& random) {
  BasicProgram<Term> result;
  result.inputs = static_cast<int>(program.outputs.size());
  result.gates.reserve(program.gates.size() + program.outputs.size());

  // The terms of all slots share one array, as linked lists.
  struct Entry {
    Term wire;
    int next;
  };
  std::vector<Entry> terms;
  terms.reserve(2 * program.gates.size() + program.outputs.size());
  std::vector<int> first(program.inputs + program.cost(), -1);
  auto contribute = [&](Term reader, Term term) {
    if (is_zero(reader) || is_zero(term)) return;
    terms.push_back({times(term, reader), first[node_of(reader)]});
    first[node_of(reader)] = static_cast<int>(terms.size()) - 1;
  };
  std::vector<Term> gathered;
  auto total = [&](int slot) {
    gathered.clear();
    for (int at = first[slot]; at >= 0; at = terms[at].next) gathered.push_back(terms[at].wire);
    return result.sum(gathered, random);
  };

  for (int row = 0; row < result.inputs; ++row) contribute(program.outputs[row], wire_to(row));
  for (int gate = program.cost() - 1; gate >= 0; --gate) {
    const Term sum = total(program.inputs + gate);
    for (Term operand : program.gates[gate]) contribute(operand, sum);
  }
  for (int input = 0; input < program.inputs; ++input) result.outputs.push_back(total(input));
  return result;
}

ScaledProgram with_weights(const Program& program) {
  ScaledProgram result{program.inputs, {}, {program.outputs.begin(), program.outputs.end()}};
  for (auto [left, right] : program.gates) result.gates.push_back({left, right});
  return result;
}

template struct BasicProgram<Wire>;
template struct BasicProgram<ScaledWire>;
template Program transposed(const Program&, Random&);
template ScaledProgram transposed(const ScaledProgram&, Random&);

}  // namespace cn122
