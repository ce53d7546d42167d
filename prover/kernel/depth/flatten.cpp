#include "depth/flatten.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <stdexcept>

namespace cn122 {
namespace {

// A multiple of a slot: over Q a residue, and else an integer that may wrap around on the way.
template <class Term>
struct Multiple;

template <>
struct Multiple<Wire> {
  uint64_t factor = 0;

  static Multiple one() { return {1}; }
  void add(Multiple other, Wire wire, bool binary) {
    factor += is_negated(wire) ? -other.factor : other.factor;
    if (binary) factor &= 1;
  }
  bool is_negative() const { return factor >> 63; }
  // Bit k stands for a term that is doubled k times.
  uint64_t digits() const { return is_negative() ? -factor : factor; }
  Wire term(int slot) const { return negated(wire_to(slot), is_negative()); }
};

template <>
struct Multiple<ScaledWire> {
  Residue factor;

  static Multiple one() { return {Residue{1}}; }
  void add(Multiple other, ScaledWire wire, bool) {
    factor = dot(factor, Residue{1}, other.factor, wire.weight);
  }
  uint64_t digits() const { return factor.value != 0; }
  ScaledWire term(int slot) const { return {slot, factor}; }
};

template <class Term>
std::vector<int> slot_depths(const BasicProgram<Term>& program) {
  std::vector<int> depths(program.inputs);
  for (auto [left, right] : program.gates)
    depths.push_back(1 + std::max(depths[node_of(left)], depths[node_of(right)]));
  return depths;
}

template <class Term>
BasicProgram<Term> without_dead_gates(const BasicProgram<Term>& program) {
  std::vector<uint8_t> live(program.inputs + program.cost());
  for (Term output : program.outputs)
    if (!is_zero(output)) live[node_of(output)] = true;
  for (int gate = program.cost() - 1; gate >= 0; --gate)
    if (live[program.inputs + gate])
      for (Term operand : program.gates[gate]) live[node_of(operand)] = true;
  BasicProgram<Term> result{program.inputs, {}, {}};
  std::vector<Term> wires;
  for (int input = 0; input < program.inputs; ++input) wires.push_back(wire_to(input));
  for (auto [left, right] : program.gates)
    wires.push_back(live[wires.size()] ? result.add(rewired(left, wires), rewired(right, wires))
                                       : Term(zero_wire));
  for (Term output : program.outputs) result.outputs.push_back(rewired(output, wires));
  return result;
}

template <class Term>
Term add(BasicProgram<Term>& program, std::vector<int>& depths, Term left, Term right) {
  depths.push_back(1 + std::max(depths[node_of(left)], depths[node_of(right)]));
  return program.add(left, right);
}

// Adds the two shallowest terms first, as in a Huffman code, and uses them up.
template <class Term>
Term shallowest_sum(BasicProgram<Term>& program, std::vector<int>& depths, std::vector<Term>& terms) {
  auto deeper = [&](Term a, Term b) { return depths[node_of(a)] > depths[node_of(b)]; };
  if (terms.size() > 2) std::stable_sort(terms.begin(), terms.end(), deeper);
  // The sums come out in order of depth too, so they are a second queue.
  int next_sum = static_cast<int>(depths.size());
  auto take = [&]() -> Term {
    if (next_sum < std::ssize(depths) && (terms.empty() || deeper(terms.back(), wire_to(next_sum))))
      return wire_to(next_sum++);
    const Term term = terms.back();
    terms.pop_back();
    return term;
  };
  if (terms.empty()) return zero_wire;
  for (size_t left = terms.size(); left > 1; --left) {
    const Term first = take(), second = take();
    add(program, depths, first, second);
  }
  return take();
}

template <class Term>
class Flattener {
 public:
  Flattener(const BasicProgram<Term>& program, int limit, bool binary)
      : program_(program), depths_(slot_depths(program)), limit_(limit), binary_(binary) {}

  BasicProgram<Term> result() {
    std::map<int, Term> made;
    for (Term& output : program_.outputs) {
      if (is_zero(output) || depths_[node_of(output)] <= limit_) continue;
      const auto [place, fresh] = made.try_emplace(node_of(output));
      if (fresh) place->second = shallow(node_of(output));
      output = is_zero(place->second) ? place->second : times(place->second, output);
    }
    return without_dead_gates(program_);
  }

 private:
  Term shallow(int slot) {
    terms_.clear();
    counts_.assign(depths_[slot] + 65, 0);
    include(Multiple<Term>::one(), wire_to(slot));
    while (!fits()) {
      const auto [place, multiple] = *terms_.rbegin();
      if (place.first == 0) throw std::invalid_argument("no circuit keeps this limit on the depth");
      count(place.first, multiple, -1);
      terms_.erase(place);
      for (Term operand : program_.gates[place.second - program_.inputs]) include(multiple, operand);
    }
    return summed();
  }

  void include(Multiple<Term> multiple, Term term) {
    const int depth = depths_[node_of(term)];
    Multiple<Term>& total = terms_[{depth, node_of(term)}];
    count(depth, total, -1);
    total.add(multiple, term, binary_);
    count(depth, total, 1);
  }

  void count(int depth, Multiple<Term> multiple, int change) {
    for (uint64_t rest = multiple.digits(); rest; rest &= rest - 1)
      counts_[depth + std::countr_zero(rest)] += change;
  }

  bool fits() const {
    if (std::any_of(counts_.begin() + limit_ + 1, counts_.end(), [](int each) { return each; })) return false;
    int values = 0;
    for (int depth = 0; depth <= limit_; ++depth) values = (values + 1) / 2 + counts_[depth];
    return values <= 1;
  }

  Term summed() {
    std::vector<Term> terms;
    for (auto [place, multiple] : terms_) {
      int slot = place.second;
      for (uint64_t rest = multiple.digits(); rest; rest >>= 1) {
        if (rest & 1) terms.push_back(multiple.term(slot));
        if (rest > 1) slot = doubled(slot);
      }
    }
    return shallowest_sum(program_, depths_, terms);
  }

  int doubled(int slot) {
    const auto [place, fresh] = doubles_.try_emplace(slot);
    if (fresh) place->second = node_of(add<Term>(program_, depths_, wire_to(slot), wire_to(slot)));
    return place->second;
  }

  BasicProgram<Term> program_;
  std::vector<int> depths_;
  int limit_;
  bool binary_;
  std::map<std::pair<int, int>, Multiple<Term>> terms_;  // by depth and slot
  std::vector<int> counts_;                              // of the terms at each depth
  std::map<int, int> doubles_;
};

}  // namespace

template <class Term>
int depth_of(const BasicProgram<Term>& program) {
  const std::vector<int> depths = slot_depths(program);
  int deepest = 0;
  for (Term output : program.outputs)
    if (!is_zero(output)) deepest = std::max(deepest, depths[node_of(output)]);
  return deepest;
}

template <class Term>
BasicProgram<Term> regrouped(const BasicProgram<Term>& program, Random& random) {
  std::vector<int> reads(program.inputs + program.cost());
  for (const auto& gate : program.gates)
    for (Term operand : gate) ++reads[node_of(operand)];
  for (Term output : program.outputs)
    if (!is_zero(output)) reads[node_of(output)] += 2;
  BasicProgram<Term> result{program.inputs, {}, {}};
  std::vector<Term> wires, pending, terms;
  std::vector<int> depths(program.inputs);
  for (int input = 0; input < program.inputs; ++input) wires.push_back(wire_to(input));
  for (const auto& gate : program.gates) {
    if (reads[wires.size()] > 1) pending.assign(gate.begin(), gate.end());
    while (!pending.empty()) {
      const Term term = pending.back();
      pending.pop_back();
      if (const int slot = node_of(term); slot < program.inputs || reads[slot] > 1)
        terms.push_back(rewired(term, wires));
      else
        for (Term operand : program.gates[slot - program.inputs]) pending.push_back(times(operand, term));
    }
    random.shuffle(terms);
    wires.push_back(shallowest_sum(result, depths, terms));
  }
  for (Term output : program.outputs) result.outputs.push_back(rewired(output, wires));
  return result;
}

template <class Term>
BasicProgram<Term> flattened(const BasicProgram<Term>& program, int limit, bool binary) {
  return Flattener<Term>(program, limit, binary).result();
}

template int depth_of(const Program&);
template int depth_of(const ScaledProgram&);
template Program regrouped(const Program&, Random&);
template ScaledProgram regrouped(const ScaledProgram&, Random&);
template Program flattened(const Program&, int, bool);
template ScaledProgram flattened(const ScaledProgram&, int, bool);

}  // namespace cn122
